import { groupBy, type Setting, type Symbols, wholeOf } from '@decksmith/ir';
import type { Port } from '@decksmith/logic';
import {
  both,
  compare,
  type Comparison,
  FLOPS,
  inputsOf,
  lastCycleOf,
  numberOf,
  type Outcome,
  type PairingOptions,
  ReplayError,
  type Run,
  type Scenario,
  type Side,
  startSettings,
  wireValue,
  wordSettings,
} from '@decksmith/proof';
import { type Diagnostic, DiagnosticList, plural } from '@decksmith/source';
import type { LoadOptions } from '../load.ts';
import { budgetsOf, type ProofOptions } from './effort.ts';
import type { Input } from '../read.ts';
import { inputIds, type Subject, subjectsOf } from './subject.ts';
import { type Evidence, evidenceOf } from './trace.ts';

export type VerifyJobOptions = ProofOptions & PairingOptions & Pick<LoadOptions, 'observe' | 'set' | 'images'>;

export interface Difference {
  readonly output: string;
  /** The bits of the second are in the order of the first. */
  readonly values: readonly [bigint, bigint];
  /** The names of its values, on either side. */
  readonly symbols: Symbols | undefined;
}

export type Verification = {
  readonly outputBits: number;
  readonly hasStorage: boolean;
  /** A reset that only one side has. */
  readonly reset: { readonly name: string; readonly side: number } | undefined;
  readonly diagnostics: readonly Diagnostic[];
} & (
  | Exclude<Outcome, { verdict: 'refuted' }>
  | {
      readonly verdict: 'refuted';
      readonly isShortest: boolean;
      /** In the last cycle. */
      readonly differences: readonly Difference[];
      readonly evidence: Evidence;
      /** The side that the stimulus is for. */
      readonly lead: number;
    }
);

/** Whether two inputs give the same outputs in every cycle. */
export function verify(inputs: readonly [Input, Input], options: VerifyJobOptions = {}): Verification {
  const budget = budgetsOf(options)();
  const subjects = subjectsOf(inputs, options);
  const comparison = compare(subjects, budget, options);
  const { outcome, sides, wiring } = comparison;
  const { lone } = wiring;
  const common = {
    outputBits: wiring.outputs.length,
    hasStorage: subjects.some(({ network: { shell } }) => shell.flops.length + shell.memories.length > 0),
    reset: lone && { name: wiring.resets[lone.side]!.port.name, side: lone.side },
    diagnostics: warningsOn(subjects, comparison),
  };
  if (outcome.verdict !== 'refuted') return { ...common, ...outcome };

  const played = both(subjects, (subject, at) => ({
    design: subject.described().design,
    scenario: scenarioOf(subject, sides[at], outcome.run),
  }));
  const simulators = both(played, ({ design, scenario }) => lastCycleOf(design, scenario));
  const values = both(subjects, ({ network }, at) => {
    const outputs = played[at].design.outputs.map(({ value }) => simulators[at].get(value));
    return new Map(network.shell.outputs.map((port, index) => [port, outputs[index]!]));
  });
  const isSpecified = (port: Port, at: 0 | 1): boolean => {
    const care = sides[at].freedom && subjects[at].freedom?.cares.get(port);
    return !care || values[at].get(care) === 1n;
  };
  const differences = [...groupBy(wiring.outputs, ([{ port }]) => port)].flatMap(([port, pairs]): Difference[] => {
    const own = values[0].get(port)!;
    const other = pairs.reduce((value, pins) => {
      const [one, two] = both(pins, (pin, at) => (values[at].get(pin.port)! >> BigInt(pin.offset)) & 1n);
      const counts = isSpecified(pins[0].port, 0) && isSpecified(pins[1].port, 1);
      return counts ? value ^ ((one ^ two) << BigInt(pins[0].offset)) : value;
    }, own);
    const symbolsIn = (at: 0 | 1): Symbols | undefined =>
      played[at].design.outputs.find(({ name }) => name === pairs[0]![at].port.name)?.symbols;
    return own === other ? [] : [{ output: port.name, values: [own, other], symbols: symbolsIn(0) ?? symbolsIn(1) }];
  });
  if (differences.length === 0) throw new ReplayError();
  const lead = lone && played[1 - lone.side]!.scenario.resets?.size ? lone.side : 0;
  const { isShortest } = outcome;
  return { ...common, verdict: 'refuted', isShortest, differences, evidence: evidenceOf(played, lead), lead };
}

function scenarioOf(subject: Subject, { network, wires, starts, memories, addedReset }: Side, run: Run): Scenario {
  const { design, facilityOf } = subject.described();
  const ids = inputIds(design);
  const ports = inputsOf(network).map(({ bits }, at) => ({
    target: wholeOf(design, ids[at]!),
    isHeld: bits.every((bit) => wires.get(bit)! < 2),
    valueIn: (row: Uint8Array) => numberOf(bits.map((bit) => wireValue(wires.get(bit)!, row))),
  }));
  const held = ports
    .filter(({ isHeld }) => isHeld)
    .map(({ target, valueIn }): Setting => ({ target, value: valueIn(run.inputs[0]!) }));
  const free = ports.filter(({ isHeld }) => !isHeld);
  const flipped = network.shell.flops
    .filter((flop, at) => {
      const start = starts[at]!;
      return flop.initial !== (typeof start === 'boolean' ? start : run.words.get(FLOPS)?.get(start) === 1n);
    })
    .map((flop) => ({ facility: facilityOf(flop), offset: flop.offset }));
  const words = network.shell.memories.flatMap((memory, at) => {
    const { group, contents, isZeroed } = memories[at]!;
    const unknown = [...(run.words.get(group) ?? [])].filter(([address]) => !isZeroed && !contents.has(address));
    return wordSettings(facilityOf(memory), memory.width, new Map(unknown), contents);
  });
  return {
    start: [...held, ...startSettings(design, flipped), ...words],
    stimulus: {
      targets: free.map(({ target }) => target),
      rows: run.inputs.map((row) => free.map(({ valueIn }) => valueIn(row))),
    },
    resets: new Set(run.inputs.flatMap((row, cycle) => (wireValue(addedReset, row) ? cycle : []))),
  };
}

function warningsOn(subjects: readonly Subject[], { assumed }: Comparison): Diagnostic[] {
  const warnings = new DiagnosticList();
  assumed.forEach((flops, at) => {
    if (flops.length === 0) return;
    const message = `${plural(flops.length, 'flip-flop has', 'flip-flops have')} no starting value and no reset, and 0 is assumed`;
    warnings.warn('open-start', flops[0]!.register.span ?? subjects[at]!.span, message, {
      hint: '--open-start zero says so, and --open-start any tries every start',
    });
  });
  return warnings.all;
}
