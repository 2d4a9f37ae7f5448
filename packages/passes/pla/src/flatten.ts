/** Each demand as one sum over the sources, so that it takes one pass through an array. */
import type { Aig, Literal } from '@decksmith/logic';
import { addSums, constantSum, literalSum, multiplySums, type Sum } from '@decksmith/minimize';
import type { Block, Context } from './blocks.ts';

/** A product is only tried if it has no more than this many times the permitted terms before it is minimized. */
const HOPE = 8;

/** A block for each demand; undefined for one that needs more than `most` terms, or that the work did not reach. */
export function flatten(context: Context, most: number, allowance: number): (Block | undefined)[] {
  const { network, demands } = context;
  const phasesOf = (flip: boolean | undefined): number[] => (flip === undefined ? [0, 1] : [+flip]);
  const sums = multipliedOut(
    context,
    network.aig,
    demands.list.flatMap(({ literal, flip }) => phasesOf(flip).map((phase) => literal ^ phase)),
    most,
    allowance,
  );
  return demands.list.map((demand) => {
    const forms = phasesOf(demand.flip).flatMap((phase): Block[] => {
      const sum = sums[demand.literal ^ phase];
      return sum
        ? [{ variable: context.variableOf(demand), sum: context.sums.minimized(sum), inverted: phase === 1, demand }]
        : [];
    });
    return forms.sort((a, b) => a.sum.cover.size - b.sum.cover.size)[0];
  });
}

function multipliedOut(
  { sums: minimizer, work }: Context,
  aig: Aig,
  roots: readonly Literal[],
  most: number,
  allowance: number,
): (Sum | undefined)[] {
  const deadline = work.after(allowance);
  const needed = new Uint8Array(2 * aig.size);
  for (const root of roots) needed[root] = 1;
  const faninsOf = (literal: Literal): Literal[] => [
    aig.left[literal >> 1]! ^ (literal & 1),
    aig.right[literal >> 1]! ^ (literal & 1),
  ];
  for (let literal = needed.length - 1; literal > 1; literal--) {
    if (needed[literal] && aig.isAnd(literal >> 1)) for (const fanin of faninsOf(literal)) needed[fanin] = 1;
  }

  const sums: (Sum | undefined)[] = [constantSum(false), constantSum(true)];
  for (let literal = 2; literal < needed.length && work.spent < deadline; literal++) {
    const [a, b] = needed[literal] && aig.isAnd(literal >> 1) ? faninsOf(literal).map((fanin) => sums[fanin]) : [];
    sums[literal] = needed[literal] && !aig.isAnd(literal >> 1) ? literalSum(literal) : undefined;
    if (!a || !b) continue;
    const size = literal & 1 ? a.cover.size + b.cover.size : a.cover.size * b.cover.size;
    if (size > HOPE * most) continue;
    work.spent += 2000 + size * (100 + size);
    const rough = literal & 1 ? addSums(a, b) : multiplySums(a, b);
    const sum =
      rough.cover.size > 8 && rough.support.length < a.support.length + b.support.length
        ? minimizer.minimized(rough)
        : rough;
    if (sum.cover.size <= most) sums[literal] = sum;
  }
  return sums;
}
