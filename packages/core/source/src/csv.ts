import { fail } from './diagnostic.ts';
import type { SourceFile, Span } from './file.ts';

export interface CsvCell {
  /** Without quotes and surrounding space. */
  readonly text: string;
  readonly span: Span;
}

/**
 * The rows of a CSV file with each cell's place, leaving out empty rows and comments. A comment starts with `# `,
 * since `#N/A` is a cell.
 * The separator is what the first line declares as `sep=;`, or else the first tab, semicolon or comma after a title.
 */
export function* readCsv(file: SourceFile): Generator<CsvCell[]> {
  const { text } = file;
  const declared = /^"?sep=([,;\t|])"?[,;\t]*(?:\r\n?|\n)/i.exec(text);
  const start = text.slice(0, 4096).replace(/^#.*|"[^"]*"|\([^()]*\)/gm, '');
  const separator =
    declared?.[1] ??
    ['\t', ';', ',', '|'].find((sign) => start.includes(sign) && !(sign === '\t' && /[,;]/.test(start))) ??
    ',';
  const space = separator === '\t' ? '[^\\S\\t\\r\\n]*' : '[^\\S\\r\\n]*';
  const cell = new RegExp(
    `${space}(?:"([^"]*(?:""[^"]*)*)"${space}|((?:\\([\\d:, ]{1,40}\\)|[^${separator}"\\r\\n]){0,10000}))([${separator}]|\\r\\n?|\\n|$)`,
    'y',
  );
  const comment = /#(?:[ \t].*)?(?:\r\n?|\n|$)/y;

  let row: CsvCell[] = [];
  for (let at = declared?.[0].length ?? 0; at < text.length || row.length;) {
    comment.lastIndex = cell.lastIndex = at;
    if (!row.length && comment.test(text)) {
      at = comment.lastIndex;
      continue;
    }
    const match = cell.exec(text);
    if (!match)
      fail('syntax', file.span(at), 'this cell has a stray quote, or is too long', {
        hint: 'a quoted cell starts and ends with "',
      });
    const end = match[3]!;
    row.push({
      text: (match[1]?.replaceAll('""', '"') ?? match[2]!).trim(),
      span: file.span(at, cell.lastIndex - end.length),
    });
    at = cell.lastIndex;
    if (end === separator) continue;
    if (row.some((found) => found.text !== '')) yield row;
    row = [];
  }
}

/** A cell as CSV text. One that a spreadsheet would take for a formula gets an apostrophe in front. */
export function csvText(text: string): string {
  const inert = /^[=+\-@]/.test(text) ? `'${text}` : text;
  return /[",\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
