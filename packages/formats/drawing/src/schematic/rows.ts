/**
 * Gives the nodes of a column their rows, in a given order. Each wire asks for the row that would make it straight.
 * Keeping the order is then isotonic regression, which pooling adjacent violators solves exactly.
 */
import type { Node } from './sheet.ts';

export interface Wish {
  readonly row: number;
  readonly weight: number;
}

export type Centre = (wishes: Wish[]) => number;

const weightOf = (wishes: readonly Wish[]): number => wishes.reduce((sum, { weight }) => sum + weight, 0);

/** It spreads the slack evenly. */
export const mean: Centre = (wishes) =>
  wishes.reduce((sum, { row, weight }) => sum + row * weight, 0) / weightOf(wishes);

/** It makes some wires quite straight. */
export const median: Centre = (wishes) => {
  let rest = weightOf(wishes) / 2;
  return wishes.sort((a, b) => a.row - b.row).find(({ weight }) => (rest -= weight) <= 0)!.row;
};

export function placeColumn(nodes: readonly Node[], wishesOf: (node: Node) => Wish[], centre: Centre): void {
  const offsets: number[] = [];
  const pools: { first: number; wishes: Wish[]; row: number }[] = [];
  nodes.forEach((node, at) => {
    const offset = at ? offsets[at - 1]! + Math.ceil(nodes[at - 1]!.bottom - node.top) : 0;
    offsets.push(offset);
    const own = wishesOf(node);
    let wishes = (own.length ? own : [{ row: node.row, weight: 0.01 }]).map(({ row, weight }) => ({
      row: row - offset,
      weight,
    }));
    let [first, row] = [at, centre(wishes)];
    while (pools.length && pools.at(-1)!.row > row) {
      const pool = pools.pop()!;
      [first, wishes] = [pool.first, pool.wishes.concat(wishes)];
      row = centre(wishes);
    }
    pools.push({ first, wishes, row });
  });
  pools.forEach(({ first, row }, pool) => {
    for (let at = first; at < (pools[pool + 1]?.first ?? nodes.length); at++)
      nodes[at]!.row = Math.round(row) + offsets[at]!;
  });
}
