import { type Column, flatRange, NameTable } from '@decksmith/ir';

/** Writes a value change dump (IEEE 1364), one instant at a time. */
export class VcdWriter {
  private readonly last: (bigint | undefined)[] = [];
  private readonly codes: string[];

  constructor(
    private readonly module: string,
    private readonly columns: readonly Column[],
  ) {
    this.codes = columns.map((_, index) => `s${index.toString(36)}`);
  }

  header(): string {
    const names = new NameTable();
    const variables = this.columns.map(({ label, width, shape }, index) => {
      const range = shape ? flatRange(shape) : width > 1 ? { left: width - 1, right: 0 } : undefined;
      const name = names.claim(label.replace(/\W+/g, '_').replace(/(?<=.)_$/, ''));
      return `$var wire ${width} ${this.codes[index]!} ${name}${range ? ` [${range.left}:${range.right}]` : ''} $end`;
    });
    return [
      '$timescale 1ns $end',
      `$scope module ${this.module} $end`,
      ...variables,
      '$upscope $end',
      '$enddefinitions $end',
      '',
    ].join('\n');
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
