import { bitLength } from '@decksmith/ir';
import type { Automaton } from './automata.ts';

export type Encoding = 'binary' | 'gray' | 'one-hot';

export interface Codes {
  readonly width: number;
  /** From the deck's code to the new one. */
  readonly codes: ReadonlyMap<bigint, bigint>;
}

export function chooseCodes(automaton: Automaton, encoding: Encoding): Codes {
  const { length } = automaton.codes;
  const numbered = (order: readonly bigint[], codeAt: (place: bigint) => bigint): Map<bigint, bigint> =>
    new Map(order.map((code, place) => [code, codeAt(BigInt(place))]));
  switch (encoding) {
    case 'binary':
      return { width: bitLength(length - 1), codes: numbered(automaton.codes, (place) => place) };
    case 'gray':
      return { width: bitLength(length - 1), codes: numbered(tour(automaton), (place) => place ^ (place >> 1n)) };
    case 'one-hot':
      return { width: length, codes: numbered(automaton.codes, (place) => 1n << place) };
  }
}

/**
 * From the start, goes on to the unvisited state that the most moves of the last one lead to. Where there is none, it
 * takes the first unvisited state of the deck, and that order also breaks ties.
 */
function tour({ codes, moves }: Automaton): bigint[] {
  const places = new Map(codes.map((code, place) => [code, place]));
  const visited = new Set<bigint>();
  for (const first of codes) {
    for (let code: bigint | undefined = first; code !== undefined && !visited.has(code);) {
      visited.add(code);
      const counts = new Map<bigint, number>();
      for (const { to } of moves.get(code) ?? []) if (!visited.has(to)) counts.set(to, (counts.get(to) ?? 0) + 1);
      code = [...counts].sort(([a, ofA], [b, ofB]) => ofB - ofA || places.get(a)! - places.get(b)!)[0]?.[0];
    }
  }
  return [...visited];
}
