import { type Column, flatRange, groupBy, NameTable, type Rows } from '@decksmith/ir';
import { TextBuffer } from './text-buffer.ts';

const [HASH, LETTER_B, SPACE, NEWLINE] = [35, 98, 32, 10];

/** Writes a value change dump (IEEE 1364), one instant at a time. */
export class VcdWriter {
  private readonly last: (bigint | undefined)[] = [];
  private readonly codes: string[];
  private readonly text = new TextBuffer();

  constructor(
    private readonly module: string,
    /** A `scope` is one within the module. */
    private readonly columns: readonly (Column & { readonly scope?: string | undefined })[],
  ) {
    this.codes = columns.map((_, index) => `s${index.toString(36)}`);
  }

  header(): string {
    const scopes = [...groupBy(this.columns.keys(), (index) => this.columns[index]!.scope)].flatMap(([scope, own]) => {
      const names = new NameTable();
      const variables = own.map((index) => {
        const { label, width, shape } = this.columns[index]!;
        const range = shape ? flatRange(shape) : width > 1 ? { left: width - 1, right: 0 } : undefined;
        const name = names.claim(label.replace(/\W+/g, '_').replace(/(?<=.)_$/, ''));
        return `$var wire ${width} ${this.codes[index]!} ${name}${range ? ` [${range.left}:${range.right}]` : ''} $end`;
      });
      return scope === undefined ? variables : [`$scope module ${scope} $end`, ...variables, '$upscope $end'];
    });
    return [
      '$timescale 1ns $end',
      `$scope module ${this.module} $end`,
      ...scopes,
      '$upscope $end',
      '$enddefinitions $end',
      '',
    ].join('\n');
  }

  /** A cycle takes two units of time. The last column is a clock, which rises where registers change. */
  cycle(cycle: number, values: readonly bigint[]): string {
    return this.sample(2 * cycle, [...values, 1n]) + this.sample(2 * cycle + 1, [...values, 0n]);
  }

  /** The same for successive cycles. */
  cycles(first: number, rows: Rows): string {
    const { text, codes, last } = this;
    const { words, widths, offsets, stride, count } = rows;
    const opening = this.cycle(first, rows.values(0));
    const [rising, falling] = [`1${codes.at(-1)!}\n#`, `\n0${codes.at(-1)!}\n`];
    text.reserve(count * widths.reduce((sum, width) => sum + width + 10, 60));
    for (let row = 1; row < count; row++) {
      text
        .letter(HASH)
        .decimal(2 * (first + row))
        .letter(NEWLINE);
      for (let column = 0; column < widths.length; column++) {
        const at = row * stride + offsets[column]!;
        const width = widths[column]!;
        let word = at + ((width - 1) >> 5);
        while (word >= at && words[word] === words[word - stride]) word--;
        if (word < at) continue;
        if (width === 1) text.decimal(words[at]!);
        else text.letter(LETTER_B).packedBinary(words, at, width).letter(SPACE);
        text.add(codes[column]!).letter(NEWLINE);
      }
      text
        .add(rising)
        .decimal(2 * (first + row) + 1)
        .add(falling);
    }
    rows.values(count - 1).forEach((value, column) => (last[column] = value));
    return opening + text.take();
  }

  /** The time, and the values that differ from those of the last call. Times must ascend. */
  sample(time: number, values: readonly bigint[]): string {
    let text = `#${time}\n`;
    values.forEach((value, index) => {
      if (value === this.last[index]) return;
      this.last[index] = value;
      text +=
        this.columns[index]!.width === 1
          ? `${value}${this.codes[index]!}\n`
          : `b${value.toString(2)} ${this.codes[index]!}\n`;
    });
    return text;
  }
}
