/** Results as plain data: what the library returns, and what the command prints with `--json`. */
import { placeOf } from '@decksmith/source';
import type { Checked } from './jobs/check.ts';
import type { PlaJob } from './jobs/pla.ts';
import type { Synthesis } from './jobs/synthesize.ts';
import type { CheckSummary, NetlistSummary, PlaSummary } from './types.ts';

function checkSummary(checked: Checked): CheckSummary {
  if (checked.verdict === 'skipped') return { check: checked.verdict };
  const { missed, ...tallies } = checked.coverage;
  return {
    check: checked.verdict,
    coverage: {
      cycles: checked.cycles,
      patterns: checked.patterns,
      ...tallies,
      missed: [...new Set(missed.map(placeOf))],
    },
  };
}

export function netlistSummary({ netlist: { instances, shell }, area, checked }: Synthesis): NetlistSummary {
  return { area, cells: instances.length, flipFlops: shell.flops.length, ...checkSummary(checked) };
}

export function plaSummary({ arrays, program, checked }: PlaJob): PlaSummary {
  return { arrays, flipFlops: program.shell.flops.length, ...checkSummary(checked) };
}
