/** The data operators. Each takes whole operands, or only their right ends where `isNarrowable` allows that. */
import {
  add,
  bitLength,
  concat,
  constant,
  equal,
  type Expr,
  FALSE,
  fan,
  gate,
  gated,
  isZero,
  less,
  not,
  reduce,
  slice,
  subtract,
  TRUE,
} from '@decksmith/ir';
import { division, type Keep, moved, product, resized } from '@decksmith/parser-kit';
import { folded } from './fold.ts';
import { fitted, fromTwos, negatedIf, type Representation, signOf, toTwos } from './representations.ts';

/** For each relation, a bit for each outcome that makes it true: 1 for less, 2 for equal and 4 for greater. */
export const OUTCOMES: Readonly<Record<string, number>> = { LSS: 1, EQL: 2, LEQ: 3, GTR: 4, NEQ: 5, GEQ: 6 };

export const isShift = (operator: string): boolean => /^S[LR]/.test(operator);

export function resultWidth(operator: string, left: number, right: number): number {
  if (operator in OUTCOMES) return 1;
  if (operator === 'TST') return 2;
  if (operator === '@' || operator === '*') return left + right;
  if (operator === '/' || isShift(operator)) return left;
  if (operator === 'MOD') return right;
  return Math.max(left, right) + Number(operator === '+' || operator === '-');
}

/** Whether the rightmost bits of a result need only as many bits of the operands. A shift needs its whole count. */
export function isNarrowable(operator: string, representation: Representation): boolean {
  if (/^[-+*]$/.test(operator)) return representation === 'TC' || representation === 'US';
  return /^(@|AND|EQV|X?OR|SL[01D])$/.test(operator);
}

interface Application {
  readonly operator: string;
  readonly representation: Representation;
  /** The bits of the result that are wanted. It is all of them unless the operator is narrowable. */
  readonly width: number;
  readonly keep: Keep;
}

export function apply(application: Application, left: Expr, right: Expr): Expr {
  const { operator, representation, width, keep } = application;
  if (operator === '@') return slice(concat([left, right]), 0, width);
  if (isShift(operator)) return shifted(operator, left, right, keep);
  if (/^(AND|EQV|X?OR)$/.test(operator)) {
    const operands = [left, right].map((operand) => folded(resized(operand, width)));
    const result = gate(operator === 'AND' ? 'and' : operator === 'OR' ? 'or' : 'xor', operands);
    return operator === 'EQV' ? not(result) : result;
  }
  const [a, b] = [toTwos(left, representation, keep), toTwos(right, representation, keep)];
  const plain = { ...application, representation: representation === 'US' ? 'US' : 'TC' } as const;
  if (operator in OUTCOMES || operator === 'TST') return compared(plain, a, b);
  return fromTwos(computed(plain, a, b), representation, keep);
}

function computed({ operator, representation, width, keep }: Application, left: Expr, right: Expr): Expr {
  if (operator === '+' || operator === '-') {
    const [a, b] = [fitted(left, width, representation, keep), fitted(right, width, representation, keep)];
    return operator === '+' ? add(a, b) : subtract(a, b);
  }
  const [a, b] = [keep(left), keep(right)];
  const [signA, signB] = representation === 'US' ? [FALSE, FALSE] : [folded(signOf(a)), folded(signOf(b))];
  if (operator === '*') {
    // A sign weighs the negative of what an unsigned product takes it for, so the other factor is taken off there.
    const corrected = (sum: Expr, sign: Expr, at: number, factor: Expr): Expr =>
      isZero(sign) || at >= width
        ? sum
        : subtract(sum, concat([gated(sign, resized(factor, width - at)), constant(0n, at)]));
    return corrected(corrected(product(a, b, width, keep), signA, a.width, b), signB, b.width, a);
  }
  const { quotient, remainder } = division(negatedIf(signA, a, keep), folded(negatedIf(signB, b, keep)), keep);
  return operator === '/' ? negatedIf(gate('xor', [signA, signB]), quotient, keep) : negatedIf(signA, remainder, keep);
}

function compared({ operator, representation, keep }: Application, left: Expr, right: Expr): Expr {
  const width = Math.max(left.width, right.width);
  const [a, b] = [fitted(left, width, representation, keep), fitted(right, width, representation, keep)];
  const bias = constant(1n << BigInt(width - 1), width);
  const unsigned = (value: Expr): Expr => (representation === 'US' ? value : folded(gate('xor', [value, bias])));
  const below = (x: Expr, y: Expr): Expr =>
    representation === 'TC' && isZero(y) ? signOf(x) : less(unsigned(x), unsigned(y));
  if (operator === 'TST') {
    const [x, y] = [keep(a), keep(b)];
    return concat([below(y, x), equal(x, y)]);
  }
  const holds = /EQL|NEQ/.test(operator) ? equal(a, b) : /LSS|GEQ/.test(operator) ? below(a, b) : below(b, a);
  return /NEQ|GEQ|LEQ/.test(operator) ? not(holds) : holds;
}

function shifted(operator: string, operand: Expr, count: Expr, keep: Keep): Expr {
  const { width } = operand;
  const [isLeft, source] = [operator[1] === 'L', operator[2]!];
  const move = (value: Expr, wanted: bigint): Expr => {
    const places = Number(source === 'R' ? wanted % BigInt(width) : wanted < width ? wanted : width);
    if (places === 0) return value;
    const bit = source === 'D' ? slice(value, isLeft ? 0 : width - 1, 1) : source === '1' ? TRUE : FALSE;
    const entering = source === 'R' ? slice(value, isLeft ? width - places : 0, places) : fan(bit, places);
    const staying = places < width ? [slice(value, isLeft ? 0 : places, width - places)] : [];
    return concat(isLeft ? [...staying, entering] : [entering, ...staying]);
  };
  const useful = bitLength(width - 1);
  if (source === 'R' && width === 2 ** useful)
    return moved(operand, resized(count, Math.min(count.width, useful)), move, keep);
  if (source === 'R' || count.op === 'const' || count.width <= useful + 1) return moved(operand, count, move, keep);
  // Any higher bit of the count empties the value.
  const kept = keep(count);
  const isFar = reduce('or', slice(kept, useful, count.width - useful));
  return moved(operand, concat([isFar, slice(kept, 0, useful)]), move, keep);
}
