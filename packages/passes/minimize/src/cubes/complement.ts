/** The complement of a sum of products, by Shannon's expansion. Halves are joined so that shared cubes stay whole. */
import { type Cover, FREE, listLiterals, ONE, ZERO } from '@decksmith/logic';
import type { Work } from '../work.ts';

/**
 * The points that no cube holds, whatever its outputs. The result's cubes feed no output.
 * Undefined if it, or a part of it, has more than `most` cubes, or if the work runs past the deadline.
 */
export function complement(cover: Cover, most: number, work: Work, deadline: number): Cover | undefined {
  const literals = new Int32Array(cover.inputs);
  const counts = new Int32Array(2 * cover.inputs);

  const of = (part: Cover): Cover | undefined => {
    const result = part.like();
    if (part.size === 0) result.addFree();
    counts.fill(0);
    for (let cube = 0; cube < part.size; cube++) {
      const count = listLiterals(part.words, cube * part.stride, part.inputWords, literals);
      if (count === 0) return result;
      for (let at = 0; at < count; at++) counts[literals[at]!]!++;
      work.spent += 8 + 2 * count;
    }
    if (part.size === 0) return result;
    if ((work.spent += 200 + counts.length) > deadline) return undefined;

    const common: number[] = [];
    for (let literal = 0; literal < counts.length; literal++) if (counts[literal] === part.size) common.push(literal);
    if (common.length > 0) {
      const rest = of(common.reduce((inner, literal) => cofactor(inner, literal >> 1, literal & 1 ? ONE : ZERO), part));
      if (rest) for (const literal of common) rest.setInput(rest.addFree(), literal >> 1, literal & 1 ? ZERO : ONE);
      return rest && rest.size <= most ? rest : undefined;
    }
    const input = busiest(counts);
    const low = of(cofactor(part, input, ZERO));
    const high = low && of(cofactor(part, input, ONE));
    if (!high || (work.spent += low.size * high.size * 2) > deadline) return undefined;
    join(result, input, ZERO, low, high);
    join(result, input, ONE, high, low);
    return result.size <= most ? result : undefined;
  };
  return of(cover);
}

/** The input that most cubes bind, preferring one that they bind both ways. */
function busiest(counts: Int32Array): number {
  let [best, most] = [0, 0];
  for (let input = 0; 2 * input < counts.length; input++) {
    const [zeros, ones] = [counts[2 * input]!, counts[2 * input + 1]!];
    const score = zeros + ones + Math.min(zeros, ones) / 2;
    if (score > most) [best, most] = [input, score];
  }
  return best;
}

function cofactor(cover: Cover, input: number, value: number): Cover {
  const part = cover.like(cover.size);
  for (let cube = 0; cube < cover.size; cube++) {
    if (cover.input(cube, input) & value) part.setInput(part.add(cover.words, cube * cover.stride), input, FREE);
  }
  return part;
}

/** Adds one half's cubes. One that the other half contains too leaves the input free, and is added once. */
function join(result: Cover, input: number, value: number, half: Cover, other: Cover): void {
  const { words, stride, inputWords } = half;
  for (let at = 0; at < half.size * stride; at += stride) {
    let [isInside, isSame] = [false, false];
    for (let outer = 0; outer < other.size * stride && !isSame; outer += stride) {
      let [word, differs] = [0, 0];
      for (; word < inputWords && (words[at + word]! & ~other.words[outer + word]!) === 0; word++)
        differs |= words[at + word]! ^ other.words[outer + word]!;
      if (word === inputWords) [isInside, isSame] = [true, differs === 0];
    }
    if (!isSame || value === ZERO) result.setInput(result.add(words, at), input, isInside ? FREE : value);
  }
}
