import { ones, type Pattern } from '@decksmith/ir';

/** The fewest patterns that match the values from one to another. */
export function patternsBetween(from: bigint, to: bigint, width: number): Pattern[] {
  const patterns: Pattern[] = [];
  for (let value = from; value <= to;) {
    let size = value ? value & -value : 1n << BigInt(width);
    while (value + size - 1n > to) size >>= 1n;
    patterns.push({ value, care: ones(width) & -size });
    value += size;
  }
  return patterns;
}

/** The search for a gap is given up after looking at so many patterns. */
const MOST_STEPS = 1_000_000;

/** A value that no pattern matches, if one is found. */
export function gapIn(patterns: readonly Pattern[]): bigint | undefined {
  const pending = [{ value: 0n, known: 0n, among: patterns }];
  for (let steps = 0; pending.length > 0 && steps < MOST_STEPS;) {
    const { value, known, among } = pending.pop()!;
    steps += among.length;
    if (among.length === 0) return value;
    if (among.some(({ care }) => (care & ~known) === 0n)) continue;
    const bit = 1n << BigInt((among[0]!.care & ~known).toString(2).length - 1);
    for (const side of [bit, 0n]) {
      const matching = among.filter((pattern) => ((pattern.value ^ side) & pattern.care & bit) === 0n);
      pending.push({ value: value | side, known: known | bit, among: matching });
    }
  }
  return undefined;
}
