import type { Span } from '@decksmith/source';

/** A cell's function of its input pins, which are numbered from 0. */
export type Formula =
  | { readonly op: 'pin'; readonly pin: number }
  | { readonly op: 'const'; readonly value: boolean }
  | { readonly op: 'not'; readonly operand: Formula }
  | { readonly op: 'and' | 'or' | 'xor'; readonly operands: readonly Formula[] };

/** A combinational cell with one output. */
export interface Cell {
  readonly name: string;
  /** The name as the library's file has it, with any quotes. BLIF must repeat them. */
  readonly spelling: string;
  readonly area: number;
  readonly inputs: readonly string[];
  readonly output: string;
  readonly formula: Formula;
}

export interface Library {
  readonly name: string;
  readonly cells: readonly Cell[];
  /** The name of the plain D flip-flop, where the library has one. */
  readonly flipFlop?: string;
  readonly areaUnit?: string;
  /** Where to point if the library cannot be used. */
  readonly span: Span;
}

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
