import type { Checked } from '../check.ts';
import { gatesOf } from '../gates.ts';
import { hardwareOf } from '../hardware.ts';
import type { Loaded } from '../load.ts';
import type { Imported } from '../read-netlist.ts';
import { checkWhole, type StepCheckOptions } from './check-steps.ts';
import { type Circuit, circuitOf, type Traced, traced } from './circuit.ts';

/** What the first pass is given. */
export function startOf(input: Loaded | Imported): Traced {
  if ('network' in input) return input.netlist ? traced('netlist', input.netlist) : traced('network', input.network);
  const design = hardwareOf(input);
  return input.equations ? traced('equations', input.equations) : traced('design', design);
}

/** The check of a result that the user's passes have had a part in. A deck is first compared with its plain logic, storage and all. */
export function checkRun(
  input: Loaded | Imported,
  result: Circuit,
  trail: Parameters<typeof checkWhole>[2],
  options: StepCheckOptions,
): Checked {
  if (options.check === false) return { verdict: 'skipped', diagnostics: [] };
  const diagnostics = 'design' in input ? gatesOf(input, options).diagnostics : [];
  return { ...checkWhole(circuitOf(startOf(input)), result, trail, options), diagnostics };
}
