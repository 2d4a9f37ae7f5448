/** Operators that the IR lacks, from those that it has. All are unsigned. */
import { add, concat, constant, type Expr, gated, mux, not, slice, zeroExtend } from '@decksmith/ir';

/**
 * Puts a value into a generated facility, and returns what reads it. An expression is evaluated as a tree, so whatever is
 * used more than once goes through this. It may return a reference or a constant as it is.
 */
export type Keep = (value: Expr) => Expr;

/** The rightmost bits of a value, or the value with zeros in front. */
export const resized = (value: Expr, width: number): Expr =>
  width <= value.width ? slice(value, 0, width) : zeroExtend(value, width);

/** The rightmost `width` bits of a product, by a row of additions for each bit of the shorter or the constant operand. */
export function product(left: Expr, right: Expr, width: number, keep: Keep): Expr {
  const isSwapped = right.op !== 'const' && (left.op === 'const' || left.width < right.width);
  const [factor, rows] = isSwapped ? [keep(right), keep(left)] : [keep(left), keep(right)];
  let sum: Expr | undefined;
  for (let at = 0; at < Math.min(rows.width, width); at++) {
    const bit = slice(rows, at, 1);
    if (bit.op === 'const' && bit.value === 0n) continue;
    // The sum so far has at most `factor.width + at` bits, and those below `at` are final.
    const span = Math.min(factor.width + 1, width - at);
    const before = resized(sum ?? constant(0n, 1), at + span);
    const row = resized(gated(bit, resized(factor, Math.min(factor.width, span))), span);
    const high = sum ? add(slice(before, at, span), row) : row;
    sum = keep(at ? concat([high, slice(before, 0, at)]) : high);
  }
  return resized(sum ?? constant(0n, 1), width);
}

/**
 * Restoring division. The quotient is as wide as the dividend, and the remainder as the divisor. A divisor of 0 gives a
 * quotient of all ones, and the dividend's rightmost bits as the remainder.
 */
export function division(dividend: Expr, divisor: Expr, keep: Keep): { quotient: Expr; remainder: Expr } {
  const [left, { width }] = [keep(dividend), divisor];
  if (divisor.op === 'const' && divisor.value > 0n && (divisor.value & (divisor.value - 1n)) === 0n) {
    const places = divisor.value.toString(2).length - 1;
    const whole = resized(left, left.width + places);
    const remainder = resized(places ? slice(whole, 0, places) : constant(0n, 1), width);
    return { quotient: slice(whole, places, left.width), remainder };
  }
  const right = zeroExtend(keep(divisor), width + 2);
  const bits: Expr[] = [];
  let remainder: Expr = constant(0n, width);
  for (let at = left.width - 1; at >= 0; at--) {
    const trial = concat([remainder, slice(left, at, 1)]);
    const difference = keep(not(add(not(zeroExtend(trial, width + 2)), right)));
    const fits = not(slice(difference, width + 1, 1));
    bits.push(fits);
    remainder = keep(mux(fits, slice(difference, 0, width), slice(trial, 0, width)));
  }
  return { quotient: concat(bits), remainder };
}

/**
 * A value that is moved by a count of places, through a multiplexer for each bit of the count.
 * @param move Moves a value by a fixed number of places, which may exceed its width. Moves must add up.
 */
export function moved(value: Expr, count: Expr, move: (value: Expr, places: bigint) => Expr, keep: Keep): Expr {
  if (count.op === 'const') return move(keep(value), count.value);
  const places = keep(count);
  let result = keep(value);
  for (let at = 0; at < count.width; at++)
    result = keep(mux(slice(places, at, 1), move(result, 1n << BigInt(at)), result));
  return result;
}
