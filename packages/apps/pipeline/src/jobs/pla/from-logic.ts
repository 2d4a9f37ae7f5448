import type { Device, PinRequest, PlaProgram, Table } from '@decksmith/logic';
import { prepareTable, withReset } from '@decksmith/pla';
import { DiagnosticError, DiagnosticList, fail, UsageError } from '@decksmith/source';
import { checkAgainstTable } from '@decksmith/verify';
import { type Checked, circuitOf, FAULT_HINT } from '../check.ts';
import { proveTable } from '../proof/results.ts';
import type { Logic } from '../read-logic.ts';
import { writeProgram, type Written } from './files.ts';
import type { PlaJob } from './job.ts';
import { partitionOptions, type PlaJobOptions } from './options.ts';

export function plaFromLogic(logic: Logic, options: PlaJobOptions = {}): PlaJob {
  if (options.scope === 'control') throw new UsageError('only a deck has a control part', 'leave --scope out');
  const isRefit = logic.chip !== undefined && options.limits === undefined && options.device === undefined;
  const settings = partitionOptions(isRefit ? { ...options, device: logic.chip.device.name } : options);
  const { table: given, states } = logic.contents();
  const table = options.reset === 'sync' ? withReset(given) : given;
  const partition = prepareTable(table, settings);

  const diagnostics = new DiagnosticList();
  const pins = settings.pins || !('modes' in settings.target) ? undefined : naturalPins(logic, given, settings.target);
  let program: PlaProgram | undefined;
  try {
    // A GAL may have read its own outputs back, and may need to again.
    program =
      pins && partition({ pins, split: settings.split !== false && logic.chip?.device.polarity !== undefined }).output;
  } catch (error) {
    if (!(error instanceof DiagnosticError)) throw error;
    if (logic.format !== 'pla')
      diagnostics.warn('moved-pins', table.span, `the signals do not keep their pins, since ${error.message}`, {
        hint: 'see pinout.csv',
      });
  }
  program ??= partition().output;

  const written = writeProgram(program, options.pairOrder, settings.keepsStart);
  const checked =
    options.check === false ? ({ verdict: 'skipped', diagnostics: [] } as const) : check(table, written, options);
  return {
    ...written,
    program,
    shell: program.shell,
    unobservedBits: 0,
    checked,
    diagnostics: [...settings.diagnostics, ...diagnostics.all],
    states,
  };
}

/** A chip keeps its pins in a part of its kind. On an 82S100, a table's columns go to I0, I1, ... and F0, F1, ... */
function naturalPins(
  logic: Logic,
  { inputs, outputs, registers, span }: Table,
  device: Device,
): PinRequest[] | undefined {
  const own = logic.chip?.device === device ? logic.contents().pins : undefined;
  if (own) return [...own].map(([name, pin]) => ({ name, pin, span }));
  const mode = device.modes[0]!;
  if (
    !device.sharedTerms ||
    logic.chip ||
    registers.length > 0 ||
    inputs.length > mode.inputs.length ||
    outputs.length > mode.cells.length
  )
    return undefined;
  return [
    ...inputs.map((name, at) => ({ name, pin: mode.inputs[at]!, span })),
    ...outputs.map((name, at) => ({ name, pin: mode.cells[at]!.pin, span })),
  ];
}

function check(table: Table, written: Written, { seed, effort }: PlaJobOptions): Checked {
  const network = circuitOf(table.span, 'PLA program', () => written.asNetwork());
  const result = checkAgainstTable(table, network, seed);
  if (result.verdict !== 'refuted') {
    const isProved = result.verdict === 'proved' || proveTable(table, network, 'PLA program', effort);
    return { ...result, verdict: isProved ? 'proved' : 'simulated', diagnostics: [] };
  }
  const values = `${result.output} is ${result.expected} in the table but ${result.expected ^ 1} in the PLA program`;
  fail('check-failed', table.span, `for the inputs ${result.inputs}, ${values}`, { hint: FAULT_HINT });
}
