/**
 * Packs blocks into arrays. As in PLASYN, an array starts with the largest block that is left and takes in those that
 * add least to it; unlike PLASYN, the limit on terms counts too. Only blocks that share an input with the array, and
 * a few others, are looked at, so the time grows in step with the design.
 */
import { addTo } from '@decksmith/ir';
import type { PlaLimits } from '@decksmith/logic';
import type { Block } from './decompose.ts';

export interface Group {
  readonly blocks: Block[];
  readonly inputs: Set<number>;
  /** The distinct product terms, before the blocks are minimized together. */
  readonly terms: Set<string>;
}

interface Item {
  readonly block: Block;
  readonly terms: readonly string[];
  /** The larger of its shares of an array's inputs and terms. */
  readonly size: number;
  placed: boolean;
}

const CANDIDATES = 24;

export function pack(blocks: readonly Block[], limits: PlaLimits): Group[] {
  const items = blocks
    .map((block): Item => {
      const { support, cover } = block;
      const terms = cover
        .indices()
        .map((cube) =>
          support
            .map((node, input) => (cover.isBound(cube, input) ? `${4 * node + cover.input(cube, input)} ` : ''))
            .join(''),
        );
      return {
        block,
        terms,
        size: Math.max(support.length / limits.inputs, terms.length / limits.terms),
        placed: false,
      };
    })
    .sort((a, b) => a.size - b.size);
  const users = new Map<number, Item[]>();
  for (const item of items) for (const node of item.block.support) addTo(users, node, item);
  const smallestLast = items.toReversed();

  const groups: Group[] = [];
  for (let [seed] = lastUnplaced(items); seed; [seed] = lastUnplaced(items)) {
    const group: Group = { blocks: [], inputs: new Set(), terms: new Set() };
    const candidates = new Set([...lastUnplaced(items), ...lastUnplaced(smallestLast)]);
    for (
      let next: Item | undefined = seed;
      next;
      next = group.blocks.length < limits.outputs ? bestFor(group, candidates, limits) : undefined
    ) {
      next.placed = true;
      group.blocks.push(next.block);
      for (const term of next.terms) group.terms.add(term);
      for (const node of next.block.support.filter((input) => !group.inputs.has(input))) {
        group.inputs.add(node);
        for (const item of lastUnplaced(users.get(node)!)) candidates.add(item);
      }
      if (candidates.size < CANDIDATES) for (const item of lastUnplaced(smallestLast)) candidates.add(item);
    }
    groups.push(group);
  }
  return groups;
}

/** The last few items that are not placed, last first. The placed ones that it passes are dropped from the list. */
function lastUnplaced(list: Item[]): Item[] {
  const found: Item[] = [];
  while (list.length && found.length < CANDIDATES) {
    const item = list.pop()!;
    if (!item.placed) found.push(item);
  }
  list.push(...found.toReversed());
  return found;
}

function bestFor(group: Group, candidates: Set<Item>, limits: PlaLimits): Item | undefined {
  let best: Item | undefined;
  let least = Infinity;
  for (const item of candidates) {
    const inputs = item.block.support.reduce((count, node) => count + +!group.inputs.has(node), 0);
    const terms = item.terms.reduce((count, term) => count + +!group.terms.has(term), 0);
    if (item.placed || group.inputs.size + inputs > limits.inputs || group.terms.size + terms > limits.terms) {
      candidates.delete(item);
      continue;
    }
    // Small blocks fit anywhere, so a large one that costs no more goes first.
    const cost = inputs / limits.inputs + terms / limits.terms - item.size / 2;
    if (cost < least) [best, least] = [item, cost];
  }
  return best;
}
