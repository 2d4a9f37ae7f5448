/** The three layouts of a deck. What is no program text becomes blanks, so that every offset stays the file's. */
import type { DiagnosticList, SourceFile } from '@decksmith/source';

/** Text that FORTH loads as one piece. No word and no comment goes beyond it. */
export interface Screen {
  readonly start: number;
  readonly text: string;
  readonly layout: 'plain' | 'numbered' | 'block';
}

const [BLOCK, LINE] = [1024, 64];
const HEADER = /^[ \t\f]*(?:screen|scr|block)[ \t]*(?:#[ \t]*)?\d+[ \t]*$/gim;

const blank = (text: string): string => ' '.repeat(text.length);

export function screensOf(text: string): Screen[] {
  const unended = text.replace(/\r?\n$/, '');
  if (unended.length % BLOCK === 0 && !/[\r\n]/.test(unended)) {
    return Array.from({ length: unended.length / BLOCK }, (_, block) => {
      const start = block * BLOCK;
      return { start, text: text.slice(start, start + BLOCK), layout: 'block' };
    });
  }
  const headers = [...text.matchAll(HEADER)];
  const screens = headers.map(({ index, 0: header }, at): Screen => {
    const start = index + header.length;
    const lines = text.slice(start, headers[at + 1]?.index);
    const isNumbered = /^0?0(?!\S)/.test(lines.trimStart());
    return {
      start,
      text: isNumbered ? lines.replace(/^[ \t]*(?:1[0-5]|0?\d)(?!\S)/gm, blank) : lines,
      layout: 'numbered',
    };
  });
  return [{ start: 0, text: text.slice(0, headers[0]?.index), layout: 'plain' }, ...screens];
}

/** Without its comments and strings, and without what follows `-->` or `;S`. */
export function programText({ start, text, layout }: Screen, file: SourceFile, diagnostics: DiagnosticList): string {
  const marks = /(?<!\S)(?:\.?\(|(?:\."|\\|-->|;S)(?!\S))/gi;
  const lineEnd = /[\r\n]|$/g;
  const pieces: string[] = [];
  let done = 0;
  for (let found; (found = marks.exec(text)); marks.lastIndex = done) {
    const { index, 0: mark } = found;
    let end = layout === 'plain' ? index + mark.length : text.length;
    if (mark === '\\') {
      lineEnd.lastIndex = index;
      end = layout === 'block' ? index - (index % LINE) + LINE : lineEnd.exec(text)!.index;
    } else if (/[("]/.test(mark)) {
      const closing = mark === '."' ? '"' : ')';
      end = text.indexOf(closing, index + mark.length) + 1;
      if (end === 0) {
        diagnostics.error(
          'syntax',
          file.span(start + index, start + index + mark.length),
          `this ${mark} is not closed`,
          {
            hint: `end it with ${closing}${layout === 'plain' ? '' : ' on the same screen'}`,
          },
        );
        end = text.length;
      }
    }
    pieces.push(text.slice(done, index), ' '.repeat(end - index));
    done = end;
  }
  return pieces.join('') + text.slice(done);
}
