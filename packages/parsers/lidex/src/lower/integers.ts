/**
 * Expressions are computed on signed integers that never overflow.
 *
 * Each value knows the interval in which it lies, and builds only as many of its low bits as its user asks for. So
 * `a := a + 1` is an adder of a's width, while `a + 1 > b` has one bit more.
 */
import { bitLength, concat, constant, type Expr, fan, ones, slice } from '@decksmith/ir';
import { type Meter, resized } from '@decksmith/parser-kit';
import { type Diagnostic, limits, type Span } from '@decksmith/source';
import { checkWidth } from '../errors.ts';

export interface Interval {
  readonly min: bigint;
  readonly max: bigint;
}

export interface Integer extends Interval {
  /** Its rightmost bits in two's complement. Each call builds the logic anew, so a user calls once, or `held` first. */
  readonly bits: (width: number) => Expr;
}

/** Where an operator stands. */
export interface Site {
  readonly span: Span;
  readonly meter: Meter;
  readonly keep: (value: Expr) => Expr;
  /** Reports a fault in each cycle in which this place is evaluated and the condition holds. */
  readonly forbid: (condition: Expr, diagnostic: Diagnostic) => void;
}

/** An interval too wide to build is widened to this many bits, which keeps its ends small and its values unbuildable. */
export const VAST = limits.width + 64;
const [BUILDABLE, FAR] = [1n << BigInt(limits.width), 1n << BigInt(VAST)];

export const isVast = ({ min, max }: Interval): boolean => max >= BUILDABLE || min < -BUILDABLE;

export const signedWidth = ({ min, max }: Interval): number =>
  1 + Math.max(min < -1n ? bitLength(~min) : 0, max > 0n ? bitLength(max) : 0);

/** The bits that hold every value: with a sign only if one is negative. */
export const widthOf = (interval: Interval): number =>
  interval.min < 0n ? signedWidth(interval) : bitLength(interval.max);

export function hull(...values: bigint[]): Interval {
  return { min: values.reduce((a, b) => (b < a ? b : a)), max: values.reduce((a, b) => (b > a ? b : a)) };
}

export const constantOf = ({ min, max }: Interval): bigint | undefined => (min === max ? min : undefined);

export function literal(value: bigint): Integer {
  return { min: value, max: value, bits: (width) => constant(BigInt.asUintN(width, value), width) };
}

export function unsigned(value: Expr): Integer {
  if (value.op === 'const') return literal(value.value);
  return { min: 0n, max: ones(value.width), bits: (width) => resized(value, width) };
}

/** @param low Builds the rightmost bits, and is never asked for more than the interval needs. */
export function integer(interval: Interval, site: Site, low: (width: number) => Expr): Integer {
  const { min, max } = isVast(interval) ? { min: interval.min < 0n ? -FAR : 0n, max: FAR } : interval;
  if (min === max) return literal(min);
  const natural = widthOf({ min, max });
  const bits = (width: number): Expr => {
    checkWidth(Math.min(width, natural), site);
    if (width <= natural || min >= 0n) return resized(low(Math.min(width, natural)), width);
    const value = site.keep(low(natural));
    return concat([fan(signOf(value), width - natural), value]);
  };
  return { min, max, bits };
}

export const signOf = (value: Expr): Expr => slice(value, value.width - 1, 1);

/** All its bits. */
export const exact = (value: Integer): Expr => value.bits(widthOf(value));

/** The same value, computed now and once. */
export function held(value: Integer, site: Site): Integer {
  if (value.min === value.max) return value;
  const kept = site.keep(exact(value));
  return integer(value, site, (width) => slice(kept, 0, width));
}
