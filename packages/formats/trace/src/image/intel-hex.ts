import { plural, type SourceFile, type Span } from '@decksmith/source';
import { hex, type Packing, putWord } from './bytes.ts';
import { readRecords } from './records.ts';
import type { Target } from './target.ts';

/** Puts the records' bytes together as words. Each byte of a word must be given, and only once. */
export function readIntelHex(file: SourceFile, packing: Packing, target: Target): void {
  const { size, diagnostics, memory } = target;
  const unit = packing.countsWords ? size : 1;
  const blocks = readRecords(file, diagnostics)
    .filter(({ bytes }) => bytes.length > 0)
    .toSorted((a, b) => a.address - b.address);
  const otherwise =
    size > 1 && !packing.countsWords ? `if its addresses count words, ${target.saying('ihex-words')}` : undefined;
  const word = new Uint8Array(size);
  /** The byte after those so far, and the record that they end in. */
  let [next, before]: [number, Span | undefined] = [0, undefined];
  const incomplete = (position: number, span: Span): never =>
    diagnostics.abort(
      'syntax',
      span,
      `word ${Math.floor(position / size)} of ${memory.name} lacks some of its ${size} bytes`,
      {
        hint: otherwise ?? 'give each word whole',
      },
    );

  for (const { address, bytes, span } of blocks) {
    const start = address * unit;
    if (before && start < next) {
      diagnostics.abort('syntax', span, `address ${hex(address, 4)} is given twice`, {
        related: [{ span: before, message: 'the other record' }],
        hint: otherwise ?? 'remove one of the two',
      });
    }
    if (before && start > next && next % size !== 0) incomplete(next, before);
    if (start > next && start % size !== 0) incomplete(start, span);
    [next, before] = [start, span];
    for (const byte of bytes) {
      const number = Math.floor(next / size);
      target.require(number, span, (edge, limit) => {
        const each = size > unit ? `, with ${plural(size, 'byte')} to a word` : '';
        return `its ${edge} word is at address ${hex((limit * size) / unit, 4)}${each}`;
      });
      word[next++ % size] = byte;
      if (next % size === 0) putWord(target, number, word, packing, span);
    }
  }
  if (before && next % size !== 0) incomplete(next, before);
}
