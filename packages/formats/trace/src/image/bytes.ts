/** How bytes make words: each word has the fewest that hold it, and lies at their low end. */
import { plural, type Span } from '@decksmith/source';
import type { Target } from './target.ts';

export interface Packing {
  readonly family: 'ihex' | 'bin';
  readonly isBigEndian: boolean;
  /** An address counts words, not bytes. */
  readonly countsWords: boolean;
}

export const packingOf = (format: string): Packing => ({
  family: format.startsWith('bin') ? 'bin' : 'ihex',
  isBigEndian: /-(?:be|words)$/.test(format),
  countsWords: format === 'ihex-words',
});

export const hex = (value: number | bigint, digits = 1): string =>
  value.toString(16).toUpperCase().padStart(digits, '0');

function wordOf(bytes: Uint8Array, isBigEndian: boolean): bigint {
  let value = 0n;
  for (let at = 0; at < bytes.length; at++)
    value = (value << 8n) | BigInt(bytes[isBigEndian ? at : bytes.length - 1 - at]!);
  return value;
}

/** @param place Where the word is, for a file that has no lines to point to. */
export function putWord(
  target: Target,
  number: number,
  bytes: Uint8Array,
  { family, isBigEndian }: Packing,
  span: Span,
  place = '',
): void {
  const value = wordOf(bytes, isBigEndian);
  if (target.fits(value)) {
    target.contents.set(number - target.first, value);
    return;
  }
  const [other, suffix] = isBigEndian ? ['low', 'le'] : ['high', 'be'];
  target.diagnostics.abort('out-of-range', span, target.misfit(`0x${hex(value)}${place}`), {
    hint: target.fits(wordOf(bytes, !isBigEndian))
      ? `if the ${other} byte comes first, ${target.saying(`${family}-${suffix}`)}`
      : `a word takes ${plural(target.size, 'byte')}, whose unused high bits must be 0`,
  });
}

/** Raw binary: the words from the lowest up. */
export function readBinary(bytes: Uint8Array, span: Span, packing: Packing, target: Target): void {
  const { size, first, diagnostics, memory } = target;
  const has = `the image has ${plural(bytes.length, 'byte')}`;
  if (bytes.length > size * memory.words) {
    diagnostics.abort('out-of-range', span, `${has}, but ${memory.name} holds only ${size * memory.words}`, {
      hint: `it has ${plural(memory.words, 'word')} of ${plural(size, 'byte')}`,
    });
  }
  if (bytes.length % size !== 0) {
    diagnostics.abort('syntax', span, `${has}, which is no whole number of words`, {
      hint: `a word of ${memory.name} has ${memory.width} bits and takes ${size} bytes; words are not packed closer`,
    });
  }
  for (let at = 0; at < bytes.length; at += size)
    putWord(target, first + at / size, bytes.subarray(at, at + size), packing, span, ` at byte ${at}`);
}
