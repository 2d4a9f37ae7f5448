/** Minimizes the blocks of each array together, choosing their phases where the device can invert an output. */
import { Cover, fullySpecified } from '@decksmith/logic';
import { copyInto, type Effort, minimizePhased, outputSum, productsOf, unionOf } from '@decksmith/minimize';
import type { Bin } from './bin.ts';
import type { Block, Context } from './blocks.ts';
import type { Place } from './demands.ts';

/** An array's final contents. */
export interface Filled {
  readonly blocks: readonly Block[];
  readonly places: readonly Place[];
}

/** With more arrays, each gets only a quick minimization. */
const FEW_ARRAYS = 32;

export const distinctTerms = (blocks: readonly Block[]): number =>
  new Set(blocks.flatMap(({ sum }) => productsOf(sum).map((product) => product.join()))).size;

export const termsIn = (arrays: readonly Filled[]): number =>
  arrays.reduce((sum, { blocks }) => sum + distinctTerms(blocks), 0);

export function finish(context: Context, bins: readonly Bin[], effort: Effort, allowance: number): Filled[] {
  const isFew = bins.length <= FEW_ARRAYS;
  const quality = !isFew || effort === 'fast' ? 'fast' : 'default';
  return bins.map(({ blocks, places }) => ({
    blocks: together(context, blocks, quality, isFew ? allowance / bins.length : 0),
    places,
  }));
}

/**
 * The blocks minimized together, so that they share terms.
 * @param phaseWork Work for choosing their phases.
 */
export function together(
  context: Context,
  blocks: readonly Block[],
  effort: Effort,
  phaseWork: number,
): readonly Block[] {
  const { sharesTerms, device } = context.target;
  if (!sharesTerms || blocks.length < 2) return blocks;
  const support = unionOf(blocks.map(({ sum }) => sum.support));
  const logic = fullySpecified(coverOf(blocks, support));
  // A shared term can tie an output to an input that it does not depend on. If that input were computed from the
  // output, the wiring would have a loop.
  const isSafe = ({ sum }: Block, at: number): boolean =>
    sum.support.every((variable) => !context.isComputed(variable) || blocks[at]!.sum.support.includes(variable));
  for (const flip of device && phaseWork > 0 ? [undefined, false] : [false]) {
    const result = minimizePhased(
      logic,
      blocks.map(() => flip),
      { effort, work: phaseWork },
    );
    if ('tooLarge' in result) continue;
    const shared = blocks.map((block, at) => ({
      ...block,
      sum: outputSum(result.cover, at, support),
      inverted: block.inverted !== result.flipped[at],
    }));
    if (shared.every(isSafe) && distinctTerms(shared) <= distinctTerms(blocks)) return shared;
  }
  return blocks;
}

/** The blocks' sums as one cover, with an output for each. */
export function coverOf(blocks: readonly Block[], support: readonly number[]): Cover {
  const cover = new Cover(support.length, blocks.length);
  blocks.forEach(({ sum }, output) => copyInto(cover, support, sum, output));
  return cover;
}
