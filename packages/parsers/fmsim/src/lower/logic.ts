/** What wires and ALUs compute. */
import { add, concat, constant, type Expr, gate, not, ones, slice, subtract, zeroExtend } from '@decksmith/ir';
import type { Wire } from '../machine/model.ts';
import type { AluFunction } from '../words.ts';

/** Bits beyond the value's own are 0. */
export function bitsAt(value: Expr, low: number, width: number): Expr {
  const present = Math.min(width, value.width - low);
  return present > 0 ? zeroExtend(slice(value, low, present), width) : constant(0n, width);
}

/** @param source The value of its source, unless that is a level. */
export const carried = ({ source: level, from, width }: Wire, source: Expr | undefined): Expr =>
  source ? bitsAt(source, from, width) : constant(level ? ones(width) : 0n, width);

/** The OR of wires in their places, with 0 where there is none. */
export function gathered(wires: readonly Wire[], values: readonly Expr[], width: number): Expr {
  const cuts = [...new Set([0, width, ...wires.flatMap((wire) => [wire.to, wire.to + wire.width])])].sort(
    (a, b) => a - b,
  );
  const pieces = cuts.slice(1).map((end, at) => {
    const low = cuts[at]!;
    const parts = wires.flatMap(({ to, width: bits }, index) =>
      to <= low && end <= to + bits ? [slice(values[index]!, low - to, end - low)] : [],
    );
    return parts.length ? gate('or', parts) : constant(0n, end - low);
  });
  if (pieces.some(({ op }) => op !== 'const')) return concat(pieces.reverse());
  return constant(
    pieces.reduce((sum, piece, at) => sum | (piece.op === 'const' ? piece.value << BigInt(cuts[at]!) : 0n), 0n),
    width,
  );
}

export const plusOne = (value: Expr): Expr => add(value, constant(1n, value.width));
export const minusOne = (value: Expr): Expr => add(value, constant(ones(value.width), value.width));

interface Operator {
  /** For generated names. */
  readonly name: string;
  /** The ports that are its operands, in order. */
  readonly ports: '' | 'a' | 'b' | 'ab' | 'ba';
  readonly apply: (operands: readonly Expr[], width: number) => Expr;
}

const unary = (name: string, port: 'a' | 'b', apply: (value: Expr) => Expr): Operator => ({
  name: `${name}${port}`,
  ports: port,
  apply: ([value]) => apply(value!),
});
const same = (value: Expr): Expr => value;
const negated = (value: Expr): Expr => plusOne(not(value));
const bitwise = (op: 'and' | 'or' | 'xor'): Operator => ({
  name: op,
  ports: 'ab',
  apply: (operands) => gate(op, operands),
});

export const OPERATORS: Readonly<Record<AluFunction, Operator>> = {
  'F=0': { name: 'zero', ports: '', apply: (_, width) => constant(0n, width) },
  'F=1': { name: 'one', ports: '', apply: (_, width) => constant(1n, width) },
  'F=A': unary('', 'a', same),
  'F=B': unary('', 'b', same),
  'F=-A': unary('minus_', 'a', negated),
  'F=-B': unary('minus_', 'b', negated),
  'F=NOT.A': unary('not_', 'a', not),
  'F=NOT.B': unary('not_', 'b', not),
  'F=A+1': unary('inc_', 'a', plusOne),
  'F=B+1': unary('inc_', 'b', plusOne),
  'F=A+B': { name: 'sum', ports: 'ab', apply: ([a, b]) => add(a!, b!) },
  'F=A-B': { name: 'a_minus_b', ports: 'ab', apply: ([a, b]) => subtract(a!, b!) },
  'F=B-A': { name: 'b_minus_a', ports: 'ba', apply: ([b, a]) => subtract(b!, a!) },
  'F=A^B': bitwise('and'),
  'F=AVB': bitwise('or'),
  'F=AXB': bitwise('xor'),
};
