import { type Action, concat, constant, type Expr, placeParts, type Ref, ref, slice } from '@decksmith/ir';
import type { Leaf } from './tree.ts';

/** The bits of a leaf's value that go to one facility. */
export interface Share {
  readonly action: Action;
  readonly rank: number;
  readonly part: Ref;
  readonly value: Expr;
}

/** From the right, as the reference takes them. */
export function sharesOf({ action, rank, target }: Leaf, source: Expr): Share[] {
  return placeParts(target)
    .toReversed()
    .map(({ part, offset }, at) => ({ action, rank: rank + 1 + at, part, value: slice(source, offset, part.width) }));
}

/** The same bits of another variable. */
export const moved = ({ width, low }: Ref, to: Ref): Ref => ref(to.facility, width, low);

/** A share's value in its place within the whole. */
export function widened({ part, value }: Share, width: number): Expr {
  if (part.width === width) return value;
  const parts = [constant(0n, width - part.low - part.width), value, constant(0n, part.low)];
  return concat(parts.filter((piece) => piece.width > 0));
}
