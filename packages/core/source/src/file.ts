import type { Diagnostic } from './diagnostic.ts';

/** A line and a column, both counted from 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** A stretch of a file, in UTF-16 offsets; `end` is exclusive. */
export interface Span {
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
}

/** Where a cleaned text came from. */
export interface Origin {
  readonly file: SourceFile;
  /** The same stretch there. */
  spanOf(start: number, end: number): Span;
}

/** What there is to say about how a file's bytes became its text. */
export interface Decoding {
  readonly charset: string;
  /** The file in other character sets that are as likely. */
  readonly rivals: readonly SourceFile[];
  readonly errors: readonly Diagnostic[];
  /** A warning that is worth giving only if the file does not read. */
  readonly doubt?: Diagnostic | undefined;
}

/** A user's text with its name. Lines end in LF, CR LF or CR. */
export class SourceFile {
  readonly text: string;
  /** @internal Lines and columns are those of the origin, while offsets count in `text`. */
  declare origin?: Origin;
  /** @internal */
  declare decoding?: Decoding;
  private starts: number[] | undefined;

  constructor(
    readonly name: string,
    text: string,
  ) {
    this.text = text.startsWith('\ufeff') ? text.slice(1) : text;
  }

  span(start: number, end: number = start): Span {
    return { file: this, start, end };
  }

  position(offset: number): Position {
    if (this.origin) return this.origin.file.position(this.origin.spanOf(offset, offset).start);
    const starts = this.lineStarts();
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - starts[low]! + 1 };
  }

  line(number: number): string {
    if (this.origin) return this.origin.file.line(number);
    const starts = this.lineStarts();
    return this.text.slice(starts[number - 1], starts[number]).replace(/\r?\n?$/, '');
  }

  private lineStarts(): number[] {
    if (this.starts) return this.starts;
    const starts = [0];
    for (const end = /\r\n?|\n/g; end.test(this.text);) starts.push(end.lastIndex);
    return (this.starts = starts);
  }
}

/** The same stretch in the file as the user has it, with all that cleaning set aside. */
export function ownSpan(span: Span): Span {
  return span.file.origin ? ownSpan(span.file.origin.spanOf(span.start, span.end)) : span;
}

export const ownFile = (file: SourceFile): SourceFile => (file.origin ? ownFile(file.origin.file) : file);

/** From the start of one span to the end of another. Expanded text can come from two places; then the first stands. */
export function joinSpans(first: Span, last: Span): Span {
  return first.file === last.file && last.end >= first.end ? { ...first, end: last.end } : first;
}

export function textOf(span: Span): string {
  return span.file.text.slice(span.start, span.end);
}

/** `file:line:column`. */
export function placeOf(span: Span): string {
  const { line, column } = span.file.position(span.start);
  return `${span.file.name}:${line}:${column}`;
}

/** The name that a circuit takes from its file, when it has none of its own. */
export function stemOf({ name }: SourceFile): string {
  return (
    name
      .replace(/^.*[\\/]|\.[^.]*$/g, '')
      .replace(/\W+/g, '_')
      .replace(/^_|_$/g, '') || 'logic'
  );
}
