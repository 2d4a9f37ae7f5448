/** Truth tables of up to eight variables. One of fewer than five repeats to fill its word. */
import { countBits, truthWidth, variableWord } from '@decksmith/logic';

export const MOST_INPUTS = 8;

export type Truth = readonly number[];

export function truthOf(variables: number, wordAt: (word: number) => number): Truth {
  const truth: number[] = [];
  for (let word = 0; word < truthWidth(variables); word++) truth.push(wordAt(word) | 0);
  return truth;
}

/** A literal is twice a variable, plus 1 if it is complemented. */
export const literalWord = (literal: number, word: number): number => variableWord(literal >> 1, word) ^ -(literal & 1);

export const onesIn = (truth: Truth): number => truth.reduce((sum, word) => sum + countBits(word), 0);

/** The ones of a table at which a literal is 1. */
export function onesWith(truth: Truth, literal: number): number {
  let sum = 0;
  for (let word = 0; word < truth.length; word++) sum += countBits(truth[word]! & literalWord(literal, word));
  return sum;
}

/** A bit for each variable that a table depends on. */
export function supportOf(truth: Truth): number {
  let support = 0;
  for (let word = 0; word < truth.length; word++) {
    const bits = truth[word]!;
    for (let variable = 0; variable < 5; variable++)
      if ((bits ^ (bits >>> (1 << variable))) & ~variableWord(variable, 0)) support |= 1 << variable;
    for (let step = 1; step < truth.length; step *= 2) if (bits !== truth[word ^ step]) support |= 32 * step;
  }
  return support;
}

/** One word of a function whose variable k is given the word `inputs[k]`. */
export function applied(truth: Truth, inputs: readonly number[], count = inputs.length, from = 0): number {
  if (count <= 5) {
    const all = count === 5 ? -1 : (1 << (1 << count)) - 1;
    const bits = (truth[from >> 5]! >> (from & 31)) & all;
    if (bits === 0 || bits === all) return bits === 0 ? 0 : -1;
  }
  const top = inputs[count - 1]!;
  return (
    (applied(truth, inputs, count - 1, from) & ~top) |
    (applied(truth, inputs, count - 1, from + (1 << (count - 1))) & top)
  );
}

/** The function with the variables in a mask renumbered from 0, and the others at 0. */
export function narrowed(truth: Truth, variables: number, mask: number): Truth {
  return truthOf(countBits(mask), (word) => {
    const inputs: number[] = [];
    for (let variable = 0, next = 0; variable < variables; variable++)
      inputs.push((mask >> variable) & 1 ? variableWord(next++, word) : 0);
    return applied(truth, inputs);
  });
}

/** A bit for each variable whose rise can make the function both rise and fall. */
export function binatesOf(truth: Truth, variables: number): number {
  let binates = 0;
  for (let variable = 0; variable < variables; variable++) {
    let [rises, falls] = [0, 0];
    truth.forEach((bits, word) => {
      const high = variable < 5 ? bits >>> (1 << variable) : truth[word | (1 << (variable - 5))]!;
      rises |= high & ~bits & ~variableWord(variable, word);
      falls |= bits & ~high & ~variableWord(variable, word);
    });
    if (rises !== 0 && falls !== 0) binates |= 1 << variable;
  }
  return binates;
}
