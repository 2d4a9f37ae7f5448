/**
 * Packs blocks into arrays. As in PLASYN, an array starts with the largest block that is left and takes in those that
 * add least to it; unlike PLASYN, the limit on terms counts too. Only blocks that share an input with the array, and
 * a few others, are looked at, so the time grows in step with the design.
 */
import { addTo } from '@decksmith/ir';
import { Bin, type Item } from './bin.ts';
import type { Context } from './blocks.ts';

interface Entry {
  readonly item: Item;
  /** The larger of its shares of an array's inputs and terms. */
  readonly size: number;
  placed: boolean;
}

const CANDIDATES = 24;

/** All the items in one array, if it holds them. A device's may hold all and yet not some, since links then need pins. */
export function oneArray(context: Context, items: readonly Item[]): Bin | undefined {
  const { places } = context.demands;
  if (items.length > context.target.limits.outputs || places.some(({ array }) => array > 0)) return undefined;
  const bin = new Bin(context, places);
  for (const item of items) bin.add(item);
  return bin.excess === 0 ? bin : undefined;
}

/** The arrays in which the user has given pins come first, and may be overfull. */
export function pack(context: Context, items: readonly Item[]): Bin[] {
  const whole = oneArray(context, items);
  if (whole) return [whole];
  const { limits } = context.target;
  const { places } = context.demands;
  const entries = items
    .filter(({ home }) => home === undefined)
    .map((item): Entry => ({
      item,
      size: Math.max(item.block.sum.support.length / limits.inputs, item.termCount / limits.terms),
      placed: false,
    }))
    .sort((a, b) => a.size - b.size);
  const users = new Map<number, Entry[]>();
  for (const entry of entries) for (const variable of entry.item.block.sum.support) addTo(users, variable, entry);
  const smallestLast = entries.toReversed();

  const fill = (bin: Bin, seed?: Entry): Bin => {
    const candidates = new Set([...lastUnplaced(entries), ...lastUnplaced(smallestLast)]);
    const offer = (variables: Iterable<number>): void => {
      for (const variable of variables)
        for (const entry of lastUnplaced(users.get(variable) ?? [])) candidates.add(entry);
    };
    offer(bin.inputs.keys);
    for (let next = seed ?? bestFor(bin, candidates, context); next; next = bestFor(bin, candidates, context)) {
      const { variable, sum } = next.item.block;
      next.placed = true;
      offer([variable, ...sum.support].filter((input) => !bin.inputs.has(input)));
      bin.add(next.item);
      if (candidates.size < CANDIDATES) for (const entry of lastUnplaced(smallestLast)) candidates.add(entry);
    }
    return bin;
  };

  const bins = [...new Set(places.map(({ array }) => array))].map((home) => {
    const bin = new Bin(
      context,
      places.filter(({ array }) => array === home),
    );
    for (const item of items) if (item.home === home) bin.add(item);
    return fill(bin);
  });
  for (let [seed] = lastUnplaced(entries); seed; [seed] = lastUnplaced(entries))
    bins.push(fill(new Bin(context), seed));
  return bins;
}

/** The last few entries that are not placed, last first. The placed ones that it passes are dropped from the list. */
function lastUnplaced(list: Entry[]): Entry[] {
  const found: Entry[] = [];
  while (list.length && found.length < CANDIDATES) {
    const entry = list.pop()!;
    if (!entry.placed) found.push(entry);
  }
  list.push(...found.toReversed());
  return found;
}

function bestFor(bin: Bin, candidates: Set<Entry>, { target }: Context): Entry | undefined {
  const { limits, sharesTerms } = target;
  while (bin.outputs.length < limits.outputs) {
    let [best, least] = [undefined as Entry | undefined, Infinity];
    for (const entry of candidates) {
      const [inputs, terms] = entry.placed ? [Infinity, 0] : bin.growth(entry.item);
      const isTooLarge = bin.reads + inputs > limits.inputs + (sharesTerms ? 0 : 2) || bin.terms + terms > limits.terms;
      // Small blocks fit anywhere, so a large one that costs no more goes first.
      const cost = inputs / limits.inputs + terms / limits.terms - entry.size / 2;
      if (isTooLarge) candidates.delete(entry);
      else if (cost < least) [best, least] = [entry, cost];
    }
    if (!best || bin.accepts(best.item)) return best;
    candidates.delete(best);
  }
  return undefined;
}
