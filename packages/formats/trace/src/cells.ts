import { bitLength, definiteCount, type Symbols } from '@decksmith/ir';
import { bareCell, cellNumber, type CsvCell, type DiagnosticList, fail, listOf, plural } from '@decksmith/source';
import type { Heading } from './header.ts';
import { readSymbol } from './numbers.ts';

export interface Column extends Heading {
  readonly width: number;
  readonly symbols: Symbols | undefined;
}

/** Reads the rows of a stimulus, whatever their cells look like. */
export class CellReader {
  /** For each column, whether zeros in front of a decimal number are nothing to warn of, or no longer. */
  readonly mayPad: boolean[];

  /** @param columns Undefined for one that is ignored. */
  constructor(
    private readonly header: readonly Heading[],
    private readonly columns: readonly (Column | undefined)[],
    private readonly diagnostics: DiagnosticList,
  ) {
    this.mayPad = columns.map((column) => !column || column.radix !== undefined);
  }

  valuesOf(cells: readonly CsvCell[]): bigint[] {
    const extra = cells.find(({ text }, at) => text !== '' && !this.header[at]?.text);
    if (extra)
      fail('syntax', extra.span, 'this value has no column in the header', {
        hint: 'name its input in the first row, or remove it; a number with a comma in it needs quotes',
      });
    return this.columns.flatMap((column, at) => {
      if (!column) return [];
      const cell = cells[at] ?? { text: '', span: cells.at(-1)!.span };
      const value = valueOf(cell, column);
      if (!this.mayPad[at] && value > 9n && /^0\d+$/.test(bareCell(cell.text))) {
        this.mayPad[at] = true;
        this.diagnostics.warn(
          'leading-zeros',
          cell.span,
          `${cell.text.slice(0, 40)} is read as decimal for ${column.text}`,
          {
            hint: `head the column ${column.text} (dec) if that is meant, or else (bin), (oct) or (hex)`,
          },
        );
      }
      return value;
    });
  }
}

function valueOf({ text, span }: CsvCell, { text: name, width, symbols, radix }: Column): bigint {
  const shown = text.slice(0, 40);
  const none = text ? `${shown} is not a value for ${name}` : `this row has no value for ${name}`;
  const symbol = symbols && readSymbol(bareCell(text), symbols);
  const value = symbol ?? cellNumber(text, radix);
  if (symbols && symbol === undefined) {
    const isCode = typeof value === 'bigint' && /^'?\d/.test(text) && value < definiteCount(symbols);
    if (!isCode) fail('bad-constant', span, none, { hint: `write ${listOf(symbols, 'or')}` });
  }
  if (typeof value !== 'bigint') {
    const whole = !radix && /^[\da-f]+$/i.test(text) ? `; or head the column ${name} (hex)` : '';
    fail('bad-constant', span, value.problem ? `${shown} for ${name} ${value.problem}` : none, {
      hint: value.hint + whole,
    });
  }
  if (bitLength(value) > width) {
    const isBinary = !radix && /^[01]+$/.test(text) && text.length <= width;
    fail('out-of-range', span, `${shown} does not fit ${name}, which has ${plural(width, 'bit')}`, {
      hint: isBinary
        ? `for binary, write 0b${shown}, or head the column ${name} (bin)`
        : radix
          ? `this column is in base ${radix}`
          : 'values are decimal unless they start with 0x, 0o or 0b',
    });
  }
  return value;
}
