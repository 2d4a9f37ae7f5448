/** The four ways in which an operator can read bits as a number. */
import { add, concat, constant, type Expr, fan, isZero, mux, slice, subtract, zeroExtend } from '@decksmith/ir';
import type { Keep } from '@decksmith/parser-kit';
import { fail, type Span } from '@decksmith/source';
import { folded } from './fold.ts';

const REPRESENTATIONS = ['TC', 'OC', 'SM', 'US'] as const;

export type Representation = (typeof REPRESENTATIONS)[number];

/** The one that some qualifiers name, if any. */
export function representationIn(
  qualifiers: { readonly attributes?: readonly string[]; readonly span: Span } | undefined,
): Representation | undefined {
  const [only, other] = REPRESENTATIONS.filter((name) => qualifiers?.attributes?.includes(name));
  if (other)
    fail('bad-declaration', qualifiers!.span, `this is both ${only!} and ${other}`, { hint: 'keep one of them' });
  return only;
}

export const signOf = (value: Expr): Expr => slice(value, value.width - 1, 1);

const withoutSign = (value: Expr): Expr[] => (value.width > 1 ? [slice(value, 0, value.width - 1)] : []);

export const negated = (value: Expr): Expr => subtract(constant(0n, value.width), value);

export function negatedIf(condition: Expr, value: Expr, keep: Keep): Expr {
  if (isZero(folded(condition))) return value;
  const kept = keep(value);
  return mux(condition, negated(kept), kept);
}

/** Cuts a value on the left, or extends its sign. */
export function fitted(value: Expr, width: number, representation: Representation, keep: Keep): Expr {
  if (width <= value.width) return slice(value, 0, width);
  if (representation === 'US') return folded(zeroExtend(value, width));
  const kept = keep(value);
  const more = width - value.width;
  if (representation === 'SM') return folded(concat([signOf(kept), constant(0n, more), ...withoutSign(kept)]));
  return folded(concat([fan(signOf(kept), more), kept]));
}

/** The same number in two's complement, which needs no more bits. TC and US stay as they are. */
export function toTwos(value: Expr, representation: Representation, keep: Keep): Expr {
  if (representation === 'TC' || representation === 'US') return value;
  const kept = keep(value);
  if (representation === 'OC') return folded(add(kept, zeroExtend(signOf(kept), kept.width)));
  return folded(negatedIf(signOf(kept), concat([constant(0n, 1), ...withoutSign(kept)]), keep));
}

/** The reverse. It never gives a negative zero. */
export function fromTwos(value: Expr, representation: Representation, keep: Keep): Expr {
  if (representation === 'TC' || representation === 'US') return value;
  const kept = keep(value);
  if (representation === 'OC') return subtract(kept, zeroExtend(signOf(kept), kept.width));
  return concat([signOf(kept), ...withoutSign(negatedIf(signOf(kept), kept, keep))]);
}
