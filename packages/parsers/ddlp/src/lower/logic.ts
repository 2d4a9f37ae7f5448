/** Builders of expressions that fold constants, so that one rule serves both fixed and variable lengths. */
import {
  add,
  bitLength,
  concat,
  constant,
  equal,
  type Expr,
  fan,
  FALSE,
  type Gate,
  gate,
  isOnes,
  isZero,
  less,
  mapOperands,
  mux,
  not,
  ones,
  type Ref,
  reduce,
  slice,
  subtract,
} from '@decksmith/ir';
import { joined } from '@decksmith/parser-kit';

/** Gives an expression that is cheap to use several times. */
export type Share = (expr: Expr) => Expr;

export const isAtom = ({ op }: Expr): boolean => op === 'const' || op === 'ref';
export const number = (value: bigint | number): Expr => constant(BigInt(value), bitLength(value));
export const zeros = (width: number): Expr => constant(0n, width);
export const allOnes = (width: number): Expr => constant(ones(width), width);

export function invert(operand: Expr): Expr {
  if (operand.op === 'const') return constant(operand.value ^ ones(operand.width), operand.width);
  return operand.op === 'not' ? operand.operand : not(operand);
}

export function combine(op: Gate, operands: readonly Expr[], width = operands[0]?.width ?? 1): Expr {
  const neutral = op === 'and' ? ones(width) : 0n;
  const open: Expr[] = [];
  let known = neutral;
  for (const operand of operands) {
    if (operand.op !== 'const') open.push(operand);
    else known = op === 'and' ? known & operand.value : op === 'or' ? known | operand.value : known ^ operand.value;
  }
  if (!open.length || (op !== 'xor' && known === (neutral ^ ones(width)))) return constant(known, width);
  const flat = joined(open.map((operand) => (operand.op === op ? operand.operands : [operand])));
  return gate(op, known === neutral ? flat : [...flat, constant(known, width)]);
}

export const and = (...operands: Expr[]): Expr => combine('and', operands);
export const or = (...operands: Expr[]): Expr => combine('or', operands);

export function across(op: Gate, operand: Expr): Expr {
  if (operand.op !== 'const') return reduce(op, operand);
  const count = operand.value.toString(2).replaceAll('0', '').length;
  return number(op === 'xor' ? count % 2 : Number(op === 'or' ? count > 0 : count === operand.width));
}

export function choose(condition: Expr, then: Expr, otherwise: Expr): Expr {
  if (condition.op === 'const') return condition.value ? then : otherwise;
  if (then.op === 'const' && otherwise.op === 'const' && then.value === otherwise.value) return then;
  return mux(condition, then, otherwise);
}

/** `value` where the mask has ones, and `old` elsewhere. A mask of one bit stands for all. */
export function merge(old: Expr, value: Expr, mask: Expr): Expr {
  return mask.width === 1 ? choose(mask, value, old) : or(and(old, invert(mask)), and(value, mask));
}

export const spread = (bit: Expr, width: number): Expr => (bit.width === width ? bit : fan(bit, width));

export function join(parts: readonly Expr[]): Expr {
  const merged: Expr[] = [];
  for (const part of parts.flatMap((item) => (item.op === 'concat' ? item.parts : [item]))) {
    const last = merged.at(-1);
    if (last?.op === 'const' && part.op === 'const')
      merged[merged.length - 1] = constant((last.value << BigInt(part.width)) | part.value, last.width + part.width);
    else if (part.width > 0) merged.push(part);
  }
  return concat(merged);
}

/** Zeros are added on the left, or bits are dropped there. */
export function resize(expr: Expr, width: number): Expr {
  return width <= expr.width ? slice(expr, 0, width) : join([zeros(width - expr.width), expr]);
}

/** The same number without the zeros that are known to lead it. */
export function trim(expr: Expr): Expr {
  if (expr.op === 'const') return number(expr.value);
  return expr.op === 'concat' && isZero(expr.parts[0]!) ? concat(expr.parts.slice(1)) : expr;
}

export function alike(a: Expr, b: Expr, width = Math.max(a.width, b.width)): [Expr, Expr] {
  return [resize(a, width), resize(b, width)];
}

/** The sum, by default with its carry. */
export function plus(a: Expr, b: Expr, width = Math.max(a.width, b.width) + 1): Expr {
  if (a.op === 'const' && b.op === 'const') return constant((a.value + b.value) & ones(width), width);
  return isZero(a) || isZero(b) ? resize(isZero(a) ? b : a, width) : add(...alike(a, b, width));
}

/** The difference, which wraps. */
export function minus(a: Expr, b: Expr, width = Math.max(a.width, b.width)): Expr {
  if (a.op === 'const' && b.op === 'const') return constant((a.value - b.value) & ones(width), width);
  return isZero(b) ? resize(a, width) : subtract(...alike(a, b, width));
}

export const highest = (expr: Expr): bigint => (expr.op === 'const' ? expr.value : ones(trim(expr).width));
const lowest = (expr: Expr): bigint => (expr.op === 'const' ? expr.value : 0n);

export function below(a: Expr, b: Expr): Expr {
  if (highest(a) < lowest(b)) return number(1);
  if (lowest(a) >= highest(b)) return FALSE;
  return isZero(a) ? across('or', trim(b)) : less(...alike(trim(a), trim(b)));
}

export function same(a: Expr, b: Expr): Expr {
  if (highest(a) < lowest(b) || highest(b) < lowest(a)) return FALSE;
  const [left, right] = alike(trim(a), trim(b));
  if (left.op === 'const' && right.op === 'const') return number(1);
  if (left.width === 1 && right.op === 'const') return isOnes(right) ? left : invert(left);
  return equal(left, right);
}

export const greatest = (a: Expr, b: Expr): Expr => trim(choose(below(a, b), ...alike(b, a)));
export const least = (a: Expr, b: Expr): Expr => trim(choose(below(a, b), ...alike(a, b)));

export function shift(direction: 'left' | 'right', value: Expr, amount: Expr, share: Share): Expr {
  const { width } = value;
  const by = (bits: Expr, count: number): Expr => {
    if (count >= width) return zeros(width);
    return direction === 'left'
      ? join([slice(bits, 0, width - count), zeros(count)])
      : resize(slice(bits, count, width - count), width);
  };
  if (amount.op === 'const') return by(value, Number(amount.value));
  const count = share(trim(amount));
  const stages = Math.min(count.width, bitLength(width - 1));
  let result = value;
  for (let stage = 0; stage < stages; stage++) {
    const before = share(result);
    result = choose(slice(count, stage, 1), by(before, 2 ** stage), before);
  }
  if (stages === count.width) return result;
  return choose(across('or', slice(count, stages, count.width - stages)), zeros(width), result);
}

/** As many ones as `count` says, on the right. */
export function lowOnes(count: Expr, width: number, share: Share): Expr {
  return invert(shift('left', allOnes(width), count, share));
}

/** The item that an index from `from` to `to` selects. Any other index gives one of them too. */
export function pick(index: Expr, from: number, to: number, item: (at: number) => Expr): Expr {
  const within = (base: number, bits: number): Expr | undefined => {
    if (base > to || base + 2 ** bits <= from) return undefined;
    if (bits === 0) return item(base);
    const [low, high] = [within(base, bits - 1), within(base + 2 ** (bits - 1), bits - 1)];
    return low && high ? choose(slice(index, bits - 1, 1), high, low) : (low ?? high);
  };
  return within(0, Math.min(index.width, bitLength(to))) ?? item(from);
}

export function substitute(expr: Expr, change: (part: Ref) => Expr): Expr {
  return expr.op === 'ref' ? change(expr) : mapOperands(expr, (operand) => substitute(operand, change));
}
