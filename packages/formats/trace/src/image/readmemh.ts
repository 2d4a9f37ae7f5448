import { limits, type SourceFile } from '@decksmith/source';
import type { Target } from './target.ts';

/** Reads the format of Verilog's `$readmemh`: hexadecimal words, comments, and `@address` in the deck's own numbering. */
export function readWords(file: SourceFile, target: Target): void {
  const { diagnostics, contents, first } = target;
  let number = first;
  for (const { 0: text, index } of file.text.matchAll(/\/\/.*|\/\*[^]*?(?:\*\/|$)|[^\s/]+|\//g)) {
    const span = file.span(index, index + text.length);
    if (text.startsWith('//') || (text.startsWith('/*') && text.endsWith('*/'))) continue;
    if (!/^@?[\da-f][\da-f_]*$/i.test(text) || text.length > limits.width) {
      const remarks = { hint: 'write words such as 7F, @100 to move to an address, and // before a comment' };
      if (/\p{Cc}/u.test(text)) {
        diagnostics.abort('syntax', span, 'expected a word in hexadecimal, but this is not text', {
          hint: `if the file is raw binary, ${target.saying('bin')}`,
        });
      }
      diagnostics.error('syntax', span, 'expected a word in hexadecimal', remarks);
      continue;
    }
    const value = BigInt(`0x${text.replace(/[@_]/g, '')}`);
    if (text.startsWith('@')) {
      number = Number(value);
      if (!Number.isSafeInteger(number)) diagnostics.abort('out-of-range', span, 'this address is beyond any memory');
      continue;
    }
    target.require(number, span, (edge, word) => `its ${edge} word is at @${word.toString(16)}`);
    if (target.fits(value)) contents.set(number++ - first, value);
    else diagnostics.error('out-of-range', span, target.misfit(text), { hint: 'words are hexadecimal' });
  }
}
