import { fail } from '../diagnostic.ts';
import { SourceFile, type Span } from '../file.ts';
import { limits } from '../limits.ts';

/** Makes a changed copy of a file, whose offsets lead back to it. Changes come in the order of the text. */
export class Edits {
  private readonly pieces: string[] = [];
  /** Four numbers for each change: its start and end in the copy, and its start and end in the file. */
  private readonly places: number[] = [];
  private done = 0;
  private length = 0;

  constructor(private readonly file: SourceFile) {}

  replace(start: number, end: number, text = ''): void {
    if (start === end) return;
    if (this.pieces.length === limits.cleanings)
      fail(
        'limit',
        this.file.span(start, end),
        `the file has padding or typeset signs in more than ${limits.cleanings} places`,
        { hint: 'save it as plain text' },
      );
    const at = this.length + start - this.done;
    this.pieces.push(this.file.text.slice(this.done, start) + text);
    this.length = at + text.length;
    this.done = end;
    if (text.length !== end - start) this.places.push(at, this.length, start, end);
  }

  /** The file itself, if nothing was changed. */
  finish(): SourceFile {
    const { file, pieces, places } = this;
    if (pieces.length === 0) return file;
    const copy = new SourceFile(file.name, pieces.join('') + file.text.slice(this.done));
    copy.origin = { file, spanOf: spanFinder(file, copy.text, places) };
    return copy;
  }
}

function spanFinder(file: SourceFile, text: string, places: readonly number[]): (start: number, end: number) => Span {
  /** What the character at an offset was made from. */
  const sourceOf = (offset: number): [number, number] => {
    let [low, high] = [0, places.length / 4];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (places[4 * middle]! <= offset) low = middle + 1;
      else high = middle;
    }
    if (low === 0) return [offset, offset + 1];
    const [start, end, from, to] = places.slice(4 * low - 4, 4 * low) as [number, number, number, number];
    if (offset < end) return [from, to];
    // The end of a line is where its text ends, and not after what was taken off it.
    const isAtEnd = offset === start && /^[\r\n]?$/.test(text.charAt(offset));
    return isAtEnd ? [from, to] : [to + offset - end, to + offset - end + 1];
  };
  const inFile = (offset: number): number => Math.min(offset, file.text.length);
  return (start, end) => {
    const [from] = sourceOf(start);
    return file.span(inFile(from), inFile(end > start ? sourceOf(end - 1)[1] : from));
  };
}
