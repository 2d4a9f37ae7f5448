/**
 * Whether cubes cover a cube, by the unate recursive paradigm (Brayton, Hachtel, McMullen and
 * Sangiovanni-Vincentelli, "Logic Minimization Algorithms for VLSI Synthesis").
 */
import { type Cover, LOW_BITS } from '@decksmith/logic';

/** Whether the cubes that feed an output, leaving one out, cover the input part of `cube`. */
export function covers(cover: Cover, output: number, cube: Int32Array, without = -1): boolean {
  const { words, stride, inputWords } = cover;
  const cofactor: number[] = [];
  rows: for (let row = 0; row < cover.size; row++) {
    if (row === without || !cover.hasOutput(row, output)) continue;
    for (let word = 0; word < inputWords; word++) {
      const common = words[row * stride + word]! & cube[word]!;
      if (~(common | (common >>> 1)) & LOW_BITS) continue rows;
    }
    if (inputWords === 0) return true;
    for (let word = 0; word < inputWords; word++) cofactor.push(words[row * stride + word]! | ~cube[word]!);
  }
  return cofactor.length > 0 && isTautology(cofactor, inputWords);
}

function isTautology(rows: readonly number[], width: number): boolean {
  const missing = new Array<number>(width).fill(0);
  for (let at = 0; at < rows.length; at += width) {
    let bound = 0;
    for (let word = 0; word < width; word++) {
      bound |= ~rows[at + word]!;
      missing[word]! |= ~rows[at + word]!;
    }
    if (bound === 0) return true;
  }
  // A tautology holds where each unate input has its unfavourable value, so the cubes that bind one do not help.
  const binate = missing.map((bits) => bits & (bits >>> 1) & LOW_BITS);
  const useful: number[] = [];
  for (let at = 0; at < rows.length; at += width) {
    if (binate.every((bits, word) => (~rows[at + word]! & ~(bits * 3)) === 0))
      useful.push(...rows.slice(at, at + width));
  }
  if (useful.length < rows.length) return useful.length > 0 && isTautology(useful, width);

  const word = binate.findIndex((bits, index) => bits & (~rows[index]! | (~rows[index]! >>> 1)));
  const bound = (~rows[word]! | (~rows[word]! >>> 1)) & LOW_BITS;
  const low = bound & -bound;
  return [low, low << 1].every((value) => {
    const half: number[] = [];
    for (let at = 0; at < rows.length; at += width) {
      if (rows[at + word]! & value)
        for (let index = 0; index < width; index++) half.push(rows[at + index]! | (index === word ? low * 3 : 0));
    }
    return half.length > 0 && isTautology(half, width);
  });
}
