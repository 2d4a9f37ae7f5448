import { Cover } from '@decksmith/logic';
import { fail, limits, plural, type SourceFile } from '@decksmith/source';
import { type Line, wordsOf } from './lines.ts';

const NOTHING = 3;
/** By character code: 0 for 0, 1 for 1, 2 for a dash, and NOTHING. The digits 2, 3 and 4 are old names of -, ~ and 1. */
const SIGNS = new Int8Array(128).fill(-1);
for (const [meaning, signs] of ['0', '14', '-2xX', '~3'].entries())
  for (const sign of signs) SIGNS[sign.charCodeAt(0)] = meaning;

/** Gathers cubes sign by sign, since one may be spread over several lines. A line holds no more than one. */
export class RowReader {
  /** The cubes that have a 1, a 0 and a - among their outputs, as far as the type gives these a meaning. */
  readonly ones: Cover;
  readonly zeros: Cover;
  readonly dashes: Cover;
  /** Where the cubes start in the file. */
  readonly oneStarts: number[] = [];
  readonly zeroStarts: number[] = [];
  count = 0;
  /** The cube at hand: its inputs, with its outputs of 0, of 1 and of -. */
  private readonly row: Cover;
  private column = 0;
  private start = 0;
  /** Whether there was a gap between its inputs and its outputs. */
  private isDivided = false;

  constructor(
    private readonly file: SourceFile,
    inputs: number,
    outputs: number,
    readonly type: string,
  ) {
    this.row = new Cover(inputs, outputs);
    [this.ones, this.zeros, this.dashes] = [this.row.like(), this.row.like(), this.row.like()];
  }

  read({ start, end }: Line): void {
    const { row, file } = this;
    const { inputs, outputs } = row;
    if (this.column === 0) {
      [this.start, row.size] = [start, 0];
      for (let kind = 0; kind < 3; kind++) row.addFree();
    }
    let lastGap = -1;
    for (let at = start; at < end; at++) {
      const sign = SIGNS[file.text.charCodeAt(at)] ?? -1;
      if (sign < 0 && /[\s|]/.test(file.text[at]!)) {
        lastGap = this.column;
        if (this.column === inputs) this.isDivided = true;
        continue;
      }
      if (sign < 0 || (sign === NOTHING && this.column < inputs))
        fail(
          'syntax',
          file.span(at, at + 1),
          `expected ${this.column < inputs ? '0, 1 or - for an input' : '0, 1, - or ~ for an output'}`,
        );
      if (this.column === inputs + outputs) this.refuse(this.start === start ? 'has more than' : 'lacks some of', at);
      if (this.column < inputs) row.setInput(0, this.column, sign + 1);
      else if (sign !== NOTHING) row.setOutput(sign, this.column - inputs, true);
      this.column++;
    }
    if (this.column < inputs + outputs) return;
    // One gap in the wrong place means that the sizes are wrong, though they add up.
    if (
      this.start === start &&
      !this.isDivided &&
      lastGap > 0 &&
      lastGap < this.column &&
      wordsOf(file, { start, end }).length === 2
    )
      this.refuse('is not divided into', start);
    this.finish();
  }

  expectWhole(): void {
    if (this.column > 0) this.refuse('lacks some of', this.start);
  }

  private refuse(fault: string, at: number): never {
    const place = fault === 'has more than' ? at : this.start;
    fail(
      'width-mismatch',
      this.file.span(place, place + 1),
      `this cube ${fault} its ${plural(this.row.inputs, 'input')} and ${plural(this.row.outputs, 'output')}`,
      {
        hint: 'compare it with .i and .o',
      },
    );
  }

  private finish(): void {
    const { row, type } = this;
    if (++this.count > limits.cubes)
      fail('limit', this.file.span(this.start), `a file may have at most ${limits.cubes} cubes`);
    for (let kind = 0; kind < 3; kind++) {
      if (row.connections(kind) === 0 || !type.includes('rfd'[kind]!)) continue;
      row.words.copyWithin(kind * row.stride, 0, row.inputWords);
      (kind === 0 ? this.zeros : kind === 1 ? this.ones : this.dashes).add(row.words, kind * row.stride);
      if (kind < 2) (kind === 0 ? this.zeroStarts : this.oneStarts).push(this.start);
    }
    this.column = 0;
    this.isDivided = false;
  }
}
