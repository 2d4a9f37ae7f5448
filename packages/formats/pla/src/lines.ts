/** What the Berkeley format and KISS2 share: lines of words, comments from `#`, and directives that start with a period. */
import { NameTable } from '@decksmith/ir';
import { type DiagnosticList, fail, limits, plural, printable, type SourceFile, type Span } from '@decksmith/source';

export interface Word {
  readonly text: string;
  readonly span: Span;
}

export interface Line {
  /** Where its text starts and ends, without the comment and the space around it. */
  readonly start: number;
  readonly end: number;
  /** The comment, without its `#`. */
  readonly comment: string;
}

/** The lines that have text or a comment. */
export function* linesOf({ text }: SourceFile): Generator<Line> {
  const line = /([^#\r\n]*)(?:#([^\r\n]*))?[\r\n]*/y;
  for (let at = 0; at < text.length; at = line.lastIndex) {
    const [, body, comment = ''] = line.exec(text) as unknown as [string, string, string?];
    const trimmed = body.trim();
    const start = trimmed ? at + body.length - body.trimStart().length : at + body.length;
    if (trimmed || comment) yield { start, end: start + trimmed.length, comment };
  }
}

export function wordsOf(file: SourceFile, { start, end }: Pick<Line, 'start' | 'end'>): Word[] {
  return Array.from(file.text.slice(start, end).matchAll(/\S+/g), ({ 0: text, index }) => ({
    text,
    span: file.span(start + index, start + index + text.length),
  }));
}

/** The one number after a directive. */
function countAfter([directive, value, extra]: readonly Word[], least: number, most: number): number {
  if (!value || extra || !/^\d+$/.test(value.text))
    fail('syntax', (extra ?? value ?? directive!).span, `${directive!.text} takes one whole number`);
  if (Number(value.text) < least) fail('syntax', value.span, `${directive!.text} must be at least ${least}`);
  if (Number(value.text) > most) fail('limit', value.span, `${directive!.text} may be at most ${most}`);
  return Number(value.text);
}

export const columnCount = (words: readonly Word[], least: number): number => countAfter(words, least, limits.width);

/** Warns if a directive such as `.p` promised another number, since the file may have been cut short. */
export function compareCount(
  words: readonly Word[] | undefined,
  found: number,
  noun: string,
  diagnostics: DiagnosticList,
): void {
  if (!words || countAfter(words, 0, Infinity) === found) return;
  diagnostics.warn(
    'wrong-count',
    words[1]!.span,
    `${words[0]!.text} says ${words[1]!.text}, but the file has ${plural(found, noun)}`,
    {
      hint: 'see whether lines were lost',
    },
  );
}

/**
 * Distinct names for the inputs and the outputs, from the words of `.ilb` and `.ob` with their directives.
 * Columns without one are `x0`, `x1`, ... and `y0`, `y1`, ...
 */
export function columnNames(
  counts: readonly [number, number],
  labels: readonly (readonly Word[] | undefined)[],
  diagnostics: DiagnosticList,
): [string[], string[]] {
  const given = labels.map((words) => words?.slice(1) ?? []);
  const taken = new NameTable(given.flat().map(({ text }) => printable(text)));
  const seen = new Set<string>();
  return counts.map((count, side) => {
    const words = given[side]!;
    const mismatch = `${plural(words.length, 'name')} for ${plural(count, side ? 'output' : 'input')}`;
    if (words.length > count) fail('argument-count', words[count]!.span, `there are ${mismatch}`);
    if (labels[side] && words.length < count)
      diagnostics.warn('wrong-count', labels[side][0]!.span, `there are only ${mismatch}`, {
        hint: 'the other columns are named by their numbers',
      });
    return Array.from({ length: count }, (_, column) => {
      const word = words[column];
      if (!word) return taken.claim(`${'xy'[side]!}${column}`);
      const name = printable(word.text);
      if (!seen.has(name)) return seen.add(name) && name;
      const other = taken.claim(name);
      diagnostics.warn('renamed-column', word.span, `${name} names two columns, so this one becomes ${other}`);
      return other;
    });
  }) as [string[], string[]];
}
