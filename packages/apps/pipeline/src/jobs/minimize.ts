import { PAIR_ORDERS, phaseText, tableSheet, writeBerkeley, writeCupl } from '@decksmith/format-pla';
import type { Cover, Table } from '@decksmith/logic';
import { type Flip, type MinimizeOptions, minimizePhased } from '@decksmith/minimize';
import { refuseComplement } from '@decksmith/pla';
import { Undecided } from '@decksmith/sim';
import { fail, plural, UsageError } from '@decksmith/source';
import { proveCover } from '@decksmith/verify';
import type { MinimizeSummary } from '../types.ts';
import { FAULT_HINT } from './check.ts';
import type { Logic } from './read-logic.ts';

export interface MinimizeJobOptions extends MinimizeOptions {
  /** `auto`, or a 1 or 0 for each output: 0 minimizes its complement. The default is the file's. */
  readonly phase?: string | undefined;
}

export interface Minimized {
  readonly table: Table;
  readonly cover: Cover;
  /** The outputs whose complement the cover gives. */
  readonly inverted: readonly boolean[];
  /** What a reader of the result should know. */
  readonly remarks: readonly string[];
  readonly summary: MinimizeSummary;
}

/** Minimizes a table, and proves the result against it. */
export function minimizeLogic(logic: Logic, options: MinimizeJobOptions = {}): Minimized {
  const { table, states } = logic.contents();
  const flips = phasesFor(table, options.phase).map((phase, output) =>
    phase === undefined ? undefined : phase !== table.inverted[output],
  );
  const result = minimizePhased(table.logic, flips, options);
  if ('tooLarge' in result) refuseComplement(table, result.tooLarge);
  const { cover, flipped, stats } = result;
  prove(table, cover, flipped);

  const inverted = flipped.map((flip, output) => flip !== table.inverted[output]);
  const summary: MinimizeSummary = {
    inputs: cover.inputs,
    outputs: cover.outputs,
    termsBefore: table.logic.on.size,
    terms: cover.size,
    literals: cover.totalLiterals(),
    connections: cover.totalConnections(),
    minimum: stats.bound === cover.size,
    lowerBound: stats.bound,
    phase: phaseText(inverted),
    inverted: table.outputs.filter((_, output) => inverted[output]),
    check: 'proved',
    ...(states && { states }),
    ...(logic.pairOrder && { pairOrder: logic.pairOrder }),
  };
  return {
    table,
    cover,
    inverted,
    summary,
    remarks: [...(options.exact ? [exactVerdict(summary)] : []), ...remarksOn(logic)],
  };
}

export function exactVerdict({ minimum, lowerBound, terms, inverted }: MinimizeSummary): string {
  const phases = inverted.length ? ' for these phases' : '';
  return minimum
    ? `The minimum${phases} is proved: ${plural(terms, 'term')}`
    : `The minimum${phases} is not proved: it is from ${lowerBound} to ${terms} terms`;
}

/** The pair order of a fuse file, and the codes of a state table. */
export function remarksOn(logic: Logic): string[] {
  const { pairOrder } = logic;
  const states = logic.chip ? [] : (logic.contents().states ?? []);
  return [
    ...(pairOrder ? [`Read in the pair order ${pairOrder}, ${PAIR_ORDERS[pairOrder]}`] : []),
    ...states.map(({ name, code }, at) => `State ${name} = ${code}${at === 0 ? ', at the start' : ''}`),
  ];
}

export const MINIMIZED_FORMATS = {
  pla: ({ table: { named, inputs, outputs }, cover, inverted, remarks }: Minimized): string =>
    writeBerkeley(cover, {
      inputs: named.inputs ? inputs : undefined,
      outputs: named.outputs ? outputs : undefined,
      inverted,
      remarks,
    }),
  cupl: ({ table, cover, inverted, remarks }: Minimized): string =>
    writeCupl(tableSheet(table, cover, inverted, remarks)),
};

function phasesFor({ outputs, phases }: Table, phase: string | undefined): Flip[] {
  if (phase === undefined) return outputs.map((_, output) => phases?.[output] ?? false);
  if (phase === 'auto') return outputs.map(() => undefined);
  if (!/^[01]+$/.test(phase) || phase.length !== outputs.length)
    throw new UsageError(`the phase must be auto, or a 0 or a 1 for each of the ${plural(outputs.length, 'output')}`);
  return Array.from(phase, (digit) => digit === '0');
}

function prove(table: Table, cover: Cover, flipped: readonly boolean[]): void {
  const { span, logic, outputs } = table;
  const proof = proveCover(logic, cover, flipped);
  if (proof.verdict === 'refuted') {
    fail(
      'check-failed',
      span,
      `for the inputs ${proof.inputs}, the sum of ${outputs[proof.output]!} should be ${proof.expected}, and is not`,
      { hint: FAULT_HINT },
    );
  }
  if (proof.verdict === 'undecided') {
    throw new Undecided([
      {
        severity: 'error',
        code: 'limit',
        span,
        message: 'the result could not be checked within the limit, so it was not written',
        hint: 'minimize fewer outputs at a time',
      },
    ]);
  }
}
