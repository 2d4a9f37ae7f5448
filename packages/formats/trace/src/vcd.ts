import {
  bitLength,
  type Column,
  definiteCount,
  flatRange,
  groupBy,
  NameTable,
  type Rows,
  type Symbols,
} from '@decksmith/ir';
import { TextBuffer } from './text-buffer.ts';

const [HASH, LETTER_B, SPACE, NEWLINE] = [35, 98, 32, 10];

/** The bits of the definite values. */
const widthOf = (symbols: Symbols): number => bitLength(definiteCount(symbols) - 1);

/** A value that has symbols, as it stands in front of its variable's code. */
function levelOf(value: number, symbols: Symbols): string {
  const digits = value < definiteCount(symbols) ? value.toString(2) : symbols[value] === 'Z' ? 'z' : 'x';
  return widthOf(symbols) === 1 ? digits : `b${digits} `;
}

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
        const { label, width: bits, shape, symbols } = this.columns[index]!;
        const width = symbols ? widthOf(symbols) : bits;
        const range = shape && !symbols ? flatRange(shape) : width > 1 ? { left: width - 1, right: 0 } : undefined;
        const name = names.claim(label.replace(/\W+/g, '_').replace(/(?<=.)_$/, ''));
        const variable = `$var wire ${width} ${this.codes[index]!} ${name}${range ? ` [${range.left}:${range.right}]` : ''} $end`;
        if (!symbols || symbols[0] === '0') return variable;
        const legend = symbols.slice(0, definiteCount(symbols)).map((symbol, code) => `${code}=${symbol}`);
        return `$comment ${name}: ${legend.join(' ')} $end\n${variable}`;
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
    const symbols = this.columns.map((column) => column.symbols);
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
        if (symbols[column]) text.add(levelOf(words[at]!, symbols[column]!));
        else if (width === 1) text.decimal(words[at]!);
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
      const { width, symbols } = this.columns[index]!;
      const level = symbols ? levelOf(Number(value), symbols) : width === 1 ? `${value}` : `b${value.toString(2)} `;
      text += `${level}${this.codes[index]!}\n`;
    });
    return text;
  }
}
