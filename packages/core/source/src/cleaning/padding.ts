/** Takes out what has no mark on paper, so that columns can be counted. */
import type { DiagnosticList } from '../diagnostic.ts';
import type { SourceFile } from '../file.ts';
import { Edits } from './edits.ts';

/** CP/M fills a file's last sector, after Ctrl-Z, with whatever was in memory. */
const SECTOR = 128;

export function withoutPadding(file: SourceFile, notes: DiagnosticList): SourceFile {
  const { text } = file;
  const edits = new Edits(file);
  const end = endOf(file, notes);
  // Without line endings, only the count of characters tells where a line starts.
  const hasLines = /[\r\n][^\r\n]/.test(text);
  const unseen =
    // eslint-disable-next-line no-control-regex -- they are what is looked for
    /([\0\x1a]+)|([\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufeff]+|\x1b\[[\d;]{0,20}[mK])|[\v\x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]/g;
  for (const { 0: found, 1: filler, 2: zeroWidth, index } of text.slice(0, end).matchAll(unseen)) {
    const stop = index + found.length;
    const isAtEdge = /^[\r\n\f]?$/.test(text.charAt(index - 1)) || /^[\r\n]?$/.test(text.charAt(stop));
    edits.replace(index, stop, zeroWidth || (filler && hasLines && isAtEdge) ? '' : ' '.repeat(found.length));
  }
  edits.replace(end, text.length);
  return edits.finish();
}

function endOf(file: SourceFile, notes: DiagnosticList): number {
  const { text } = file;
  const mark = text.indexOf('\x1a');
  if (mark < 0 || text.length % SECTOR !== 0 || text.length - mark > SECTOR) return text.length;
  // eslint-disable-next-line no-control-regex -- plain padding needs no warning
  if (/[^\s\0\x1a]/.test(text.slice(mark)))
    notes.warn('set-aside', file.span(mark, mark + 1), 'this Ctrl-Z ends the file, and what follows it is not read', {
      hint: 'if the rest belongs to the file, remove the Ctrl-Z',
    });
  return mark;
}
