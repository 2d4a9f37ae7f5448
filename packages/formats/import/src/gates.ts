/** Pieces of logic that several formats have. */
import type { Gate } from '@decksmith/ir';
import type { Aig, Literal } from '@decksmith/logic';

/** The gates of any number of inputs, by their names in lower case: the operation, and 1 if it is inverted. */
export const GATES: ReadonlyMap<string, readonly [Gate, number]> = new Map([
  ['and', ['and', 0]],
  ['nand', ['and', 1]],
  ['or', ['or', 0]],
  ['nor', ['or', 1]],
  ['xor', ['xor', 0]],
  ['xnor', ['xor', 1]],
]);

/** The choice that a number selects. There are `2 ** select.length`, and the number's rightmost bit is first. */
export function choose(aig: Aig, select: readonly Literal[], choices: readonly Literal[]): Literal {
  let level = choices;
  for (const bit of select) {
    const pairs = level;
    level = Array.from({ length: pairs.length / 2 }, (_, at) => aig.mux(bit, pairs[2 * at + 1]!, pairs[2 * at]!));
  }
  return level[0]!;
}
