/** The named operators that need no definition. All values are unsigned. */
import { add, concat, constant, equal, type Expr, gate, less, not, slice, subtract } from '@decksmith/ir';
import { division, moved, product } from '@decksmith/parser-kit';
import { didYouMean, fail } from '@decksmith/source';
import { checkWidth } from '../errors.ts';
import { keyOf } from '../lexer.ts';
import type { Application } from '../syntax.ts';
import type { Scope } from './circuit.ts';
import { conformal, lowerOperands, lowerValue, widened } from './expressions.ts';

const one = ({ width }: Expr): Expr => constant(1n, width);
const up = (value: Expr): Expr => add(value, one(value));
const down = (value: Expr): Expr => subtract(value, one(value));

const UNARY: Readonly<Record<string, (value: Expr) => Expr>> = {
  COUN: up,
  CNTU: up,
  INC: up,
  INCR: up,
  CNTD: down,
  DEC: down,
  DECR: down,
};

/** The narrower operand gets zeros in front. */
const BINARY: Readonly<Record<string, (left: Expr, right: Expr) => Expr>> = {
  ADD: add,
  SUB: subtract,
  EQ: equal,
  NE: (left, right) => not(equal(left, right)),
  LT: less,
  GT: (left, right) => less(right, left),
  LE: (left, right) => not(less(right, left)),
  GE: (left, right) => not(less(left, right)),
};

/** By one place, or by as many as a second operand says. */
const SHIFTS: Readonly<Record<string, { isLeft: boolean; isCircular: boolean }>> = {
  SHL: { isLeft: true, isCircular: false },
  SHR: { isLeft: false, isCircular: false },
  CIL: { isLeft: true, isCircular: true },
  CIR: { isLeft: false, isCircular: true },
};

/** Those of the language itself, as against its extensions. */
export const isStandard = (key: string): boolean => key === 'COUN' || key === 'ERA' || key in BINARY;

const SPELLINGS = [...Object.keys(BINARY), ...Object.keys(SHIFTS), 'COUNT', 'DEC', 'ERA', 'MPY', 'DIV'].map(
  (name) => `.${name}.`,
);

export function applyBuiltIn(node: Application, scope: Scope, want: number): Expr {
  const { operator, operands, span } = node;
  const { circuit } = scope;
  const key = keyOf(operator);
  const [unary, binary, shift] = [UNARY[key], BINARY[key], SHIFTS[key]];
  if (!unary && !binary && !shift && !['ERA', 'MPY', 'DIV'].includes(key)) {
    const hint =
      didYouMean(operator.text, SPELLINGS) ?? `define it after END, under the heading *OPERATOR,X${operator.text}`;
    circuit.operators.get(operator, `${operator.text} is no operator`, hint);
  }
  if (!shift) checkOperands(node, unary ? 1 : 2);
  if (unary) return unary(lowerValue(operands[0]!, scope, want));
  if (key === 'ERA') return gate('xor', conformal(operands, scope, want));
  if (binary)
    return binary(...(widened(lowerOperands(operands, scope, operator.type === 'compare' ? 0 : want)) as [Expr, Expr]));

  const stem = key.toLowerCase();
  const left = circuit.share(lowerValue(operands[0]!, scope, key === 'MPY' ? 0 : want), `${stem}_left`, span);
  const right = operands[1] ? circuit.share(lowerValue(operands[1], scope), `${stem}_right`, span) : constant(1n, 1);
  circuit.meter.spend(Math.ceil((left.width * right.width) / 16), span);
  const keep = (value: Expr): Expr => circuit.share(value, `${stem}_step`, span);
  if (shift) return moved(left, right, (word, places) => shifted(word, places, shift), keep);
  if (key === 'DIV') return division(left, right, keep).quotient;
  checkWidth(left.width + right.width, node);
  return product(left, right, left.width + right.width, keep);
}

export function checkOperands({ operator, operands }: Application, count: number): void {
  if (operands.length === count) return;
  fail('argument-count', operator.span, `${operator.text} takes ${count === 1 ? 'one operand' : 'two operands'}`, {
    hint:
      count === 1
        ? `write A${operator.text}, with a comma or an operator before whatever follows`
        : `write A${operator.text}B`,
  });
}

function shifted(word: Expr, places: bigint, { isLeft, isCircular }: (typeof SHIFTS)[string]): Expr {
  const { width } = word;
  const out = Number(isCircular ? places % BigInt(width) : places < width ? places : width);
  if (out === 0) return word;
  if (out === width) return constant(0n, width);
  const kept = slice(word, isLeft ? 0 : out, width - out);
  const entering = isCircular ? slice(word, isLeft ? width - out : 0, out) : constant(0n, out);
  return concat(isLeft ? [kept, entering] : [entering, kept]);
}
