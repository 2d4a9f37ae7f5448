/**
 * Chooses which links to keep. Substituting a link into its readers saves an output and usually costs terms and inputs.
 * The cheapest go first, and each stage on the way is a candidate, since only packing tells which needs fewest arrays.
 */
import { substitute, type Sum, unionOf } from '@decksmith/minimize';
import { type Block, type Context, liveBlocks, MOST_TERMS } from './blocks.ts';

/** The prices, in terms, up to which links are removed in successive rounds. */
const PRICES = [0, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 96];
const MOST_READERS = 24;
/** With more blocks, only the end of a round is a stage. */
const FEW_BLOCKS = 200;

interface Removal {
  readonly price: number;
  readonly readers: readonly Block[];
}

/** The blocks as given, and then with ever fewer links, until no more can go or the deadline passes. */
export function* eliminations(context: Context, start: readonly Block[], deadline: number): Generator<Block[]> {
  const blocks = new Map(liveBlocks(start).map((block) => [block.variable, block]));
  const readers = new Map(
    [...blocks.values()].filter(({ demand }) => !demand).map(({ variable }) => [variable, new Set<number>()]),
  );
  for (const { variable, sum } of blocks.values()) for (const input of sum.support) readers.get(input)?.add(variable);
  const removals = new Map<number, Removal | undefined>();
  const removalOf = (link: number): Removal | undefined => {
    if (!removals.has(link))
      removals.set(
        link,
        tryRemoval(
          context,
          blocks.get(link)!,
          [...readers.get(link)!].map((reader) => blocks.get(reader)!),
        ),
      );
    return removals.get(link);
  };
  const replace = (variable: number, block: Block | undefined): void => {
    for (const input of blocks.get(variable)!.sum.support) {
      readers.get(input)?.delete(variable);
      removals.delete(input);
    }
    for (const input of block?.sum.support ?? []) {
      readers.get(input)?.add(variable);
      removals.delete(input);
    }
    removals.delete(variable);
    if (block) blocks.set(variable, block);
    else for (const map of [blocks, readers]) map.delete(variable);
  };

  const isInTime = (): boolean => context.work.spent < deadline;
  let shown = Infinity;
  for (const price of PRICES) {
    for (let before = Infinity; blocks.size < before && isInTime();) {
      before = blocks.size;
      const priceOf = (link: number): number => (isInTime() ? (removalOf(link)?.price ?? Infinity) : Infinity);
      const cheap = [...readers.keys()].map((link) => [link, priceOf(link)] as const).filter(([, own]) => own <= price);
      for (const [link] of cheap.sort((a, b) => a[1] - b[1])) {
        if (priceOf(link) > price) continue;
        if (
          price > 0 &&
          blocks.size < Math.min(shown, FEW_BLOCKS) &&
          blocks.size % context.target.limits.outputs === 0
        ) {
          shown = blocks.size;
          yield liveBlocks([...blocks.values()]);
        }
        for (const reader of removalOf(link)!.readers) replace(reader.variable, reader);
        replace(link, undefined);
      }
    }
    if (blocks.size < shown) {
      shown = blocks.size;
      yield liveBlocks([...blocks.values()]);
    }
  }
}

function tryRemoval(context: Context, link: Block, readers: readonly Block[]): Removal | undefined {
  const { sums, target, work } = context;
  const { limits, sharesTerms } = target;
  work.spent += 500 * readers.length;
  const isTooWide = ({ sum }: Block): boolean => unionOf([sum.support, link.sum.support]).length > limits.inputs + 1;
  if ((readers.length > MOST_READERS && link.sum.support.length > 1) || readers.some(isTooWide)) return undefined;

  const most = Math.min(MOST_TERMS, 2 * limits.terms);
  const form = (phase: number): Sum | undefined =>
    link.inverted === (phase === 1) ? link.sum : sums.complemented(link.sum, most);
  // An input is worth more where terms are not shared, since an output's spare terms cannot be used elsewhere.
  const weightOf = ({ sum }: Block): number =>
    sharesTerms ? sum.cover.size + 0.4 * sum.support.length : 0.4 * sum.cover.size + sum.support.length;
  const changed: Block[] = [];
  let price = -weightOf(link);
  for (const reader of readers) {
    const rough = substitute(reader.sum, link.variable, form, 3 * most + 16);
    work.spent += 8000 + (rough?.cover.size ?? 0) ** 2;
    const block = rough && context.shaped({ ...reader, sum: sums.minimized(rough) });
    if (!block || block.sum.cover.size > MOST_TERMS || !context.fits(block)) return undefined;
    price += weightOf(block) - weightOf(reader);
    changed.push(block);
  }
  return { price, readers: changed };
}
