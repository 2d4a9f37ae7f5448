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
 * The separator is what the first line declares as `sep=;`, or else the tab, semicolon or comma that most lines have.
 */
export function* readCsv(file: SourceFile): Generator<CsvCell[]> {
  const reader = new CsvReader(file);
  for (let row = reader.next(); row; row = reader.next()) yield row;
}

/** The same, for a caller that reads some lines by itself. */
export class CsvReader {
  readonly separator: string;
  /** Where the next line starts. */
  at: number;
  private readonly cell: RegExp;
  private readonly comment = /#(?:[ \t].*)?(?:\r\n?|\n|$)/y;

  constructor(private readonly file: SourceFile) {
    const declared = /^"?sep=([,;\t|])"?[,;\t]*(?:\r\n?|\n)/i.exec(file.text);
    const separator = declared?.[1] ?? separatorOf(file.text);
    const space = separator === '\t' ? '[^\\S\\t\\r\\n]*' : '[^\\S\\r\\n]*';
    this.cell = new RegExp(
      `${space}(?:=?"([^"]*(?:""[^"]*)*)"${space}|((?:\\([\\d:, ]{1,40}\\)|[^${separator}"\\r\\n]){0,10000}))([${separator}]|\\r\\n?|\\n|$)`,
      'y',
    );
    this.separator = separator;
    this.at = declared?.[0].length ?? 0;
  }

  next(): CsvCell[] | undefined {
    const { file, cell, comment } = this;
    let row: CsvCell[] = [];
    while (this.at < file.text.length || row.length) {
      comment.lastIndex = cell.lastIndex = this.at;
      if (!row.length && comment.test(file.text)) {
        this.at = comment.lastIndex;
        continue;
      }
      const match = cell.exec(file.text);
      if (!match)
        fail('syntax', file.span(this.at), 'this cell has a stray quote, or is too long', {
          hint: 'a quoted cell starts and ends with "',
        });
      const end = match[3]!;
      row.push({
        text: (match[1]?.replaceAll('""', '"') ?? match[2]!).trim(),
        span: file.span(this.at, cell.lastIndex - end.length),
      });
      this.at = cell.lastIndex;
      if (end === this.separator) continue;
      // A spreadsheet quotes a comment that has the separator in it.
      if (row.some((found) => found.text !== '') && !/^#\s/.test(row[0]!.text)) return row;
      row = [];
    }
    return undefined;
  }
}

/** A title may have any of the signs, and a number may have a comma. Tabs that always come with another sign only align. */
function separatorOf(text: string): string {
  const start = text.slice(0, 4096).replace(/^#.*|"[^"]*"|\([^()\r\n]*\)/gm, '');
  const lines = start.split(/[\r\n]+/).filter((line) => line.trim());
  const having = (sign: string): string[] => lines.filter((line) => line.includes(sign));
  const isDivided = (line: string): boolean => /\S\t+\S/.test(line) && !/[,;]/.test(line);
  const tabs = having('\t').some(isDivided) || !/[,;]/.test(start) ? ['\t'] : [];
  const signs = [...tabs, ';', ',', '|'].filter((sign) => having(sign).length > 0);
  return signs.find((sign) => 2 * having(sign).length > lines.length) ?? signs[0] ?? ',';
}

/** A cell as CSV text. One that a spreadsheet would take for a formula gets an apostrophe in front. */
export function csvText(text: string): string {
  const inert = /^[=+\-@]/.test(text) ? `'${text}` : text;
  return /[",\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
