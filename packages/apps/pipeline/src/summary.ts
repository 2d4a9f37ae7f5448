/** Results as plain data: what the library returns, and what the command prints with `--json`. */
import { depthsOf, signalsOf } from '@decksmith/logic';
import { placeOf } from '@decksmith/source';
import type { Checked } from './jobs/check.ts';
import type { PlaJob } from './jobs/pla/job.ts';
import type { Synthesis } from './jobs/synthesize.ts';
import type { CheckSummary, NetlistSummary, PlaSummary } from './types.ts';

function checkSummary(checked: Checked): CheckSummary {
  if (!('coverage' in checked)) return { check: checked.verdict };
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

export function plaSummary({ arrays, program, shell, checked, pairOrder, leftOut, states }: PlaJob): PlaSummary {
  const depths = depthsOf(program);
  const splits = [...new Set(signalsOf(program.shell).sinks)]
    .map((wire) => ({ signal: program.wires[wire]!, depth: depths.get(wire) ?? 0 }))
    .filter(({ depth }) => depth > 1)
    .sort((a, b) => b.depth - a.depth);
  return {
    arrays,
    flipFlops: shell.flops.length,
    depth: splits[0]?.depth ?? Math.min(1, arrays.length),
    splits,
    ...(program.device && { device: program.device.name }),
    ...(pairOrder && { pairOrder }),
    ...(leftOut && { leftOut }),
    ...(states && { states }),
    ...checkSummary(checked),
  };
}
