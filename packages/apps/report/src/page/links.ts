import { ownFile, portableNames, type SourceFile, type Span } from '@decksmith/source';

/** The most lines that one item marks. */
const MOST_LINES = 24;

/**
 * The files of a page, and the lines that its views lead to. A link is `FILE:LINE`, with the file's index; an item
 * that comes from several lines has several, with spaces between them.
 */
export class Links {
  readonly files: SourceFile[] = [];
  /** By the index of the file. */
  readonly lines: Set<number>[] = [];
  private readonly indices = new Map<SourceFile, number>();
  private names = new Map<SourceFile, string>();

  constructor(files: readonly SourceFile[]) {
    for (const file of files) this.indexOf(file);
  }

  /** Undefined in a binary file, which has no lines. */
  readonly to = ({ file, start }: Span): string | undefined => {
    if (!file.text) return undefined;
    const [index, { line }] = [this.indexOf(file), file.position(start)];
    this.lines[index]!.add(line);
    return `${index}:${line}`;
  };

  toAll(spans: readonly Span[]): string {
    return [...new Set(spans.slice(0, MOST_LINES).flatMap((span) => this.to(span) ?? []))].join(' ');
  }

  nameOf(given: SourceFile): string {
    const file = this.files[this.indexOf(given)]!;
    if (!this.names.has(file)) this.names = portableNames(this.files[0]!, this.files);
    return this.names.get(file)!;
  }

  placeOf({ file, start }: Span): string {
    const { line, column } = file.position(start);
    return `${this.nameOf(file)}:${line}:${column}`;
  }

  /** A message may name a file as the user did. */
  portable(message: string): string {
    return this.files.reduce(
      (text, file) => (/[\\/]/.test(file.name) ? text.replaceAll(file.name, () => this.nameOf(file)) : text),
      message,
    );
  }

  /** A file that was read twice is still one file. */
  indexOf(given: SourceFile): number {
    const file = ownFile(given);
    if (!this.indices.has(file)) {
      const twin = this.files.findIndex((other) => isSameFile(other, file));
      this.indices.set(file, twin < 0 ? this.files.push(file) - 1 : twin);
      if (twin < 0) this.lines.push(new Set());
    }
    return this.indices.get(file)!;
  }
}

/** The bytes of one may have been read in another code page than was first guessed. */
const isSameFile = (known: SourceFile, { name, text }: SourceFile): boolean =>
  known.name === name && [known, ...(known.decoding?.rivals ?? [])].some((one) => one.text === text);
