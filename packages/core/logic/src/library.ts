import type { Span } from '@decksmith/source';
import type { Aig, Literal } from './aig.ts';

/** A cell's function of its input pins, which are numbered from 0. */
export type Formula =
  | { readonly op: 'pin'; readonly pin: number }
  | { readonly op: 'const'; readonly value: boolean }
  | { readonly op: 'not'; readonly operand: Formula }
  | { readonly op: 'and' | 'or' | 'xor'; readonly operands: readonly Formula[] };

/** A path from a pin to an output takes `delay + slope * load`, where the load is the sum of the pins that it drives. */
export interface PinTiming {
  readonly load: number;
  readonly delay: number;
  readonly slope: number;
}

interface LibraryCell {
  readonly name: string;
  /** The name as the library's file has it, with any quotes. BLIF must repeat them. */
  readonly spelling: string;
  readonly area: number;
  readonly inputs: readonly string[];
  readonly output: string;
  /** For each input. */
  readonly timing: readonly PinTiming[];
  /** A netlist that is read may have such a cell, but mapping never places one. */
  readonly dontUse?: boolean;
  /** Only `JOINT` is one. */
  readonly isJoint?: boolean;
}

/** A combinational cell with one output. */
export interface Cell extends LibraryCell {
  readonly formula: Formula;
}

/**
 * A flip-flop that acts on the rising edge. Its state is the value on `output`. `inputs` has every input but the
 * clock, and their `delay` is the setup time. In the formulas, the pin after the last input is the state.
 */
export interface FlipFlopCell extends LibraryCell {
  readonly clock: string;
  /** From the clock to the outputs. */
  readonly clockTiming: PinTiming;
  /** The pin with the complement of the state. */
  readonly inverted?: string | undefined;
  readonly next: Formula;
  /** When the state is at once 0, and at once 1. */
  readonly clear?: Formula | undefined;
  readonly preset?: Formula | undefined;
  /** It is no real cell, so the parameter INIT gives its starting value, which is also the value of its reset. */
  readonly generic?: boolean;
}

export interface Library {
  readonly name: string;
  readonly cells: readonly Cell[];
  readonly flipFlops: readonly FlipFlopCell[];
  readonly areaUnit?: string | undefined;
  readonly timeUnit?: string | undefined;
  /** Where to point if the library cannot be used. */
  readonly span: Span;
}

export const UNIT_DELAY: PinTiming = { load: 1, delay: 1, slope: 0 };
const NO_DELAY: PinTiming = { load: 1, delay: 0, slope: 0 };

/** No cell: it makes two ports one net, which Verilog can say with `assign`. */
export const JOINT: Cell = {
  name: '_joint_',
  spelling: '_joint_',
  area: 0,
  inputs: ['a'],
  timing: [{ load: 0, delay: 0, slope: 0 }],
  output: 'z',
  formula: { op: 'pin', pin: 0 },
  isJoint: true,
};

/**
 * For a library that has no flip-flop of the kind: `DFF` with the pins CLK, D and Q, or `DFFR` with RST as well.
 * @param beside A library whose names it avoids.
 */
export function genericFlipFlop(hasReset: boolean, beside?: Library): FlipFlopCell {
  const cell = hasReset ? GENERIC_DFFR : GENERIC_DFF;
  const taken = new Set(beside && [...beside.cells, ...beside.flipFlops].map(({ name }) => name));
  let { name } = cell;
  while (taken.has(name)) name += '_';
  return { ...cell, name, spelling: name };
}

const GENERIC_DFF: FlipFlopCell = {
  name: 'DFF',
  spelling: 'DFF',
  area: 0,
  clock: 'CLK',
  clockTiming: NO_DELAY,
  inputs: ['D'],
  timing: [NO_DELAY],
  output: 'Q',
  next: { op: 'pin', pin: 0 },
  generic: true,
};

/** RST returns it to INIT. */
const GENERIC_DFFR: FlipFlopCell = {
  ...GENERIC_DFF,
  name: 'DFFR',
  spelling: 'DFFR',
  inputs: ['D', 'RST'],
  timing: [NO_DELAY, NO_DELAY],
  clear: { op: 'pin', pin: 1 },
};

/** How to compute with one kind of value. */
export interface BooleanAlgebra<Value> {
  pin(pin: number): Value;
  constant(value: boolean): Value;
  not(operand: Value): Value;
  gate(op: 'and' | 'or' | 'xor', operands: Value[]): Value;
}

export function foldFormula<Value>(formula: Formula, algebra: BooleanAlgebra<Value>): Value {
  switch (formula.op) {
    case 'pin':
      return algebra.pin(formula.pin);
    case 'const':
      return algebra.constant(formula.value);
    case 'not':
      return algebra.not(foldFormula(formula.operand, algebra));
    case 'and':
    case 'or':
    case 'xor':
      return algebra.gate(
        formula.op,
        formula.operands.map((operand) => foldFormula(operand, algebra)),
      );
  }
}

export function buildFormula(formula: Formula, aig: Aig, pins: readonly Literal[]): Literal {
  return foldFormula(formula, {
    pin: (pin) => pins[pin]!,
    constant: (value) => +value,
    not: (operand) => operand ^ 1,
    gate: (op, operands) => aig.all(op, operands),
  });
}

/** For 32 patterns at once. */
export function wordAlgebra(pin: (pin: number) => number): BooleanAlgebra<number> {
  return {
    pin,
    constant: (value) => (value ? -1 : 0),
    not: (operand) => ~operand,
    gate: (op, operands) => operands.reduce((a, b) => (op === 'and' ? a & b : op === 'or' ? a | b : a ^ b)),
  };
}

export const evaluateFormula = (formula: Formula, pin: (pin: number) => number): number =>
  foldFormula(formula, wordAlgebra(pin));
