/** Gives each flip-flop a cell, and adds the logic for that cell's pins to a network's. */
import {
  type Aig,
  type FlipFlopCell,
  type Flop,
  hasAsyncReset,
  HIGH,
  type Literal,
  LOW,
  type Network,
  signalsOf,
} from '@decksmith/logic';
import { type Circuit, copyInto, imageOf, inputsOf, sourceImages, tidy, withInputs } from '@decksmith/optimize';
import { type Behaviour, CONSTANT, DATA, ENABLE, type FlipFlopWirings, RESET } from './wirings.ts';

/** Which of a flip-flop's conditions leave its data logic, where the library can take them. */
export interface Style {
  readonly enable: 'logic' | 'pin' | 'clock';
  readonly hasResetPin: boolean;
}

export interface Bound {
  readonly flop: Flop;
  readonly cell: FlipFlopCell;
  /** What takes its place if the inverted output is used. */
  readonly twin: FlipFlopCell | undefined;
  /** The cell holds the complement, since the library has no reset to the other value. */
  readonly isComplemented: boolean;
  /** Its input of the circuit. */
  readonly input: number;
  /** Places among the circuit's roots: of each pin's signal, of the data among those, and of a gated clock's enable. */
  readonly pins: readonly number[];
  readonly data: number;
  readonly gate: number | undefined;
}

export interface Binding {
  /** Its inputs are the shell's sources, and its first roots are the sinks other than flip-flops. */
  readonly circuit: Circuit;
  readonly flops: readonly Bound[];
}

/** How far below a next value its enable and its reset are looked for. */
const DEPTH = 6;

/** @param gatePhase 1 if the gate of a clock reads the complement of the enable. */
export function bindFlipFlops(
  { aig: given, shell }: Network,
  wirings: FlipFlopWirings,
  style: Style,
  gatePhase: number,
): Binding {
  const { sources, sinks } = signalsOf(shell);
  const nodeOf = inputsOf(sources);
  const choose = (flop: Flop, hasEnable: boolean) => {
    const isAsync = hasAsyncReset(shell, flop);
    const canSync = style.hasResetPin && shell.reset?.style === 'sync' && flop.word === undefined;
    const resets = isAsync ? (['async'] as const) : canSync ? (['sync', 'none'] as const) : (['none'] as const);
    const behaviours = (hasEnable ? [true, false] : [false]).flatMap((hasEnable) =>
      resets.map((reset): Behaviour => ({ hasEnable, reset, value: reset !== 'none' && flop.initial })),
    );
    const behaviour = behaviours.find((one) => wirings.find(one));
    const other = isAsync && !behaviour ? wirings.find({ ...behaviours.at(-1)!, value: !flop.initial }) : undefined;
    return {
      behaviour: behaviour ?? behaviours.at(-1)!,
      wiring: behaviour ? wirings.find(behaviour)! : (other ?? wirings.generic(isAsync)),
      flip: +!!other,
    };
  };
  const choices = shell.flops.map((flop) => {
    const enable = style.enable === 'logic' ? HIGH : (flop.enable ?? enableOf(given, flop));
    return { flop, enable, ...choose(flop, style.enable === 'pin' && enable > HIGH) };
  });

  const aig = withInputs(sources.length);
  const images = sourceImages(given, sources);
  for (const { flop, flip } of choices) images[flop.output >> 1]! ^= flip;
  copyInto(aig, given, [...sinks, ...choices.map(({ enable }) => enable)], images);
  const roots = signalsOf({ ...shell, flops: [] }).sinks.map((sink) => imageOf(images, sink));
  const line = shell.reset ? imageOf(images, shell.reset.signal) ^ +!!shell.reset.activeLow : LOW;

  const flops = choices.map(({ flop, behaviour, wiring, flip, ...choice }): Bound => {
    const isGated = style.enable === 'clock' && choice.enable > HIGH;
    const enable = isGated || behaviour.hasEnable ? imageOf(images, choice.enable) : HIGH;
    const isResetInLogic = shell.reset?.style === 'sync' && flop.word === undefined;
    const signals = {
      [CONSTANT]: LOW,
      [DATA]:
        assuming(aig, imageOf(images, flop.next), behaviour.reset === 'sync' ? [enable, line ^ 1] : [enable], DEPTH) ^
        flip,
      [ENABLE]: isResetInLogic && (isGated || behaviour.reset !== 'sync') ? aig.or(enable, line) : enable,
      [RESET]: line,
    };
    const pins = wiring.pins.map((pin) => roots.push(signals[pin >> 1]! ^ (pin & 1)) - 1);
    return {
      flop,
      cell: wiring.cell,
      twin: wiring.twin,
      isComplemented: flip === 1,
      input: nodeOf.get(flop.output)!,
      pins,
      data: pins[wiring.pins.findIndex((pin) => pin >> 1 === DATA)]!,
      gate: isGated ? roots.push(signals[ENABLE]! ^ gatePhase) - 1 : undefined,
    };
  });
  return { circuit: tidy({ aig, inputs: sources.length, roots }), flops };
}

/** A literal's value where some others are 1. */
function assuming(aig: Aig, literal: Literal, facts: readonly Literal[], depth: number): Literal {
  const fact = facts.find((one) => one >> 1 === literal >> 1);
  if (fact !== undefined && fact > HIGH) return fact === literal ? HIGH : LOW;
  if (depth === 0 || !aig.isAnd(literal >> 1) || facts.every((one) => one <= HIGH)) return literal;
  const [a, b] = [aig.left[literal >> 1]!, aig.right[literal >> 1]!];
  return aig.and(assuming(aig, a, facts, depth - 1), assuming(aig, b, facts, depth - 1)) ^ (literal & 1);
}

/** The condition of a multiplexer that feeds a flip-flop its own output, or else 1. */
function enableOf({ left, right }: Aig, { next, output }: Flop): Literal {
  const sides = [left[next >> 1]!, right[next >> 1]!];
  if (!sides.every((side) => side > 0 && side & 1 && left[side >> 1]! >= 0)) return HIGH;
  const [first, second] = sides.map((side) => [left[side >> 1]!, right[side >> 1]!]) as [Literal[], Literal[]];
  const held = output ^ (~next & 1);
  for (const [holding, loading] of [
    [first, second],
    [second, first],
  ] as const) {
    const enable = holding[0]! ^ holding[1]! ^ held ^ 1;
    if (holding.includes(held) && loading.includes(enable)) return enable;
  }
  return HIGH;
}
