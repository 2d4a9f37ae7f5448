/** Sets of a facility's bits, and the ports that they make. */
import { type Expr, flatRange, type Named, type Ref, ref, runsOf, type Shape, subscriptAt } from '@decksmith/ir';

export interface Run {
  readonly low: number;
  readonly width: number;
}

/** The runs of ones in a mask, leftmost first. */
export function runsIn(mask: bigint): Run[] {
  const digits = [...mask.toString(2)];
  return runsOf(digits.flatMap((digit, at) => (digit === '1' ? [digits.length - 1 - at] : [])));
}

/** Leftmost first. */
export function singleBits({ facility, low, width }: Ref): Ref[] {
  return Array.from({ length: width }, (_, at) => ref(facility, 1, low + width - 1 - at));
}

/** The parts of a concatenation, with neighbouring bits of one facility in one reference. */
export function joinRefs<Part extends Expr>(parts: readonly (Part | Ref)[]): (Part | Ref)[] {
  const joined: (Part | Ref)[] = [];
  for (const part of parts) {
    const [left, right]: [Expr | undefined, Expr] = [joined.at(-1), part];
    if (
      left?.op === 'ref' &&
      right.op === 'ref' &&
      left.facility === right.facility &&
      left.low === right.low + right.width
    ) {
      joined[joined.length - 1] = ref(left.facility, left.width + right.width, right.low);
    } else joined.push(part);
  }
  return joined;
}

/** Some bits of a facility in its own numbering, under a name that tells them from its others: `A_3`, `A_5to8`. */
export function partOf(whole: Named, { low, width }: Run): { name: string; shape: Shape } {
  if (width === whole.width) return whole;
  const range = flatRange(whole.shape)!;
  const [left, right] = [subscriptAt(range, low + width - 1), subscriptAt(range, low)];
  return { name: `${whole.name}_${width === 1 ? left : `${left}to${right}`}`, shape: [{ left, right }] };
}
