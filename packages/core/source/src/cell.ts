/** Unsigned whole numbers, as spreadsheets save them and as engineers type them into cells. */
import { limits } from './limits.ts';

/** Why a cell has no value that is certain. */
export interface Unclear {
  /** Follows the cell's text. It is absent where the text is no number at all. */
  readonly problem?: string;
  readonly hint: string;
}

export type CellRadix = 2 | 8 | 10 | 16;

const PREFIXES = { 2: '0b', 8: '0o', 10: '', 16: '0x' } as const;
const RADIXES: Readonly<Record<string, CellRadix>> = { b: 2, o: 8, d: 10, h: 16, x: 16 };
const DIGITS = { 2: /^[01]+$/, 8: /^[0-7]+$/, 10: /^\d+$/, 16: /^[\da-f]+$/i };
/** A spreadsheet keeps no more of a number. */
const EXACT_DIGITS = 15;
const NO_NUMBER: Unclear = { hint: 'write an unsigned number in each cell, such as 12, 0xC or 0b1100' };

/** Without the apostrophe or the formula that makes a spreadsheet keep a cell as text. */
export const bareCell = (text: string): string => text.replace(/^'|^="(.*)"$/, '$1').trim();

/** @param radix That of the column. Then a cell needs no mark, and may have only that radix's own. */
export function cellNumber(cell: string, radix?: CellRadix): bigint | Unclear {
  if (cell.length > 2 * limits.width) return NO_NUMBER;
  const text = bareCell(cell);
  if (radix && radix !== 10) {
    const value = inRadix(text, radix) ?? marked(cell, radix) ?? marked(text, radix);
    return value ?? scientific(text, false) ?? { hint: `this column takes the digits of base ${radix}` };
  }
  if (/^(?:true|false)$/i.test(text)) return BigInt(/^t/i.test(text));
  const unsigned = text.replace(/^\+(?=\d)/, '');
  return marked(cell) ?? marked(unsigned) ?? decimal(unsigned) ?? scientific(unsigned, true) ?? doubtful(unsigned);
}

function inRadix(text: string, radix: CellRadix): bigint | undefined {
  const digits = text.replace(/(?<=[\da-f])[_ ](?=[\da-f])/gi, '');
  return DIGITS[radix].test(digits) ? BigInt(PREFIXES[radix] + digits) : undefined;
}

/** C's `0x1F`, Verilog's `8'h1F`, VHDL's `X"1F"`, and assemblers' `1Fh` and `101b`. */
function marked(text: string, only?: CellRadix): bigint | Unclear | undefined {
  const [, size, letter, digits] =
    /^(\d{1,4})?'([bodh])(.+)$/i.exec(text) ??
    /^()0([box])(.*[^h])$/i.exec(text) ??
    /^()([box])["'](.+)["']$/i.exec(text) ??
    /^()(?=.*([hHb])$)(.+).$/.exec(text) ??
    [];
  const radix = letter && RADIXES[letter.toLowerCase()];
  const value = radix && radix === (only ?? radix) ? inRadix(digits!, radix) : undefined;
  if (value === undefined || !size || value >> BigInt(size) === 0n) return value;
  return { problem: `does not fit its own ${Number(size)} bits`, hint: 'correct the number before the apostrophe' };
}

function decimal(text: string): bigint | Unclear | undefined {
  const [, thousands, units] = /^([1-9]\d{0,2})[.,](\d{3})$/.exec(text) ?? [];
  if (thousands) {
    const fraction = units === '000' ? thousands : 'a fraction';
    return {
      problem: `may be ${thousands}${units!} or ${fraction}`,
      hint: 'format the column as numbers with no separators and no decimal places',
    };
  }
  if (/^[01]{3}(?: [01]{3})+$/.test(text)) {
    const digits = text.replace(/\s/g, '');
    return { problem: 'may be decimal or binary', hint: `write ${digits} or 0b${digits}` };
  }
  const { whole, fraction = '' } =
    /^(?<whole>\d+(?:_\d+)*)(?:[.,](?<fraction>\d+))?$/.exec(text)?.groups ??
    /^(?<whole>[1-9]\d{0,2}([.,'’\s])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](?<fraction>\d+))?$/.exec(text)?.groups ??
    {};
  return whole === undefined ? undefined : wholeNumber(whole.replace(/\D/g, ''), fraction);
}

function wholeNumber(digits: string, fraction: string): bigint | Unclear {
  return /^0*$/.test(fraction) ? BigInt(digits) : { problem: 'is not a whole number', hint: 'round it' };
}

/**
 * A spreadsheet shows a long number with an exponent, and saves it rounded. It also makes such a number of the
 * hexadecimal `1E5`. So one counts only in a decimal column, and with every digit down to the units.
 */
function scientific(text: string, isDecimal: boolean): bigint | Unclear | undefined {
  const [, whole, fraction = '', exponent] = /^(\d+)(?:[.,](\d+))?e([+-]\d{1,3})$/i.exec(text) ?? [];
  if (whole === undefined) return undefined;
  const places = Number(exponent);
  if (isDecimal && places >= 0 && places <= fraction.length && places < EXACT_DIGITS)
    return wholeNumber(whole + fraction.slice(0, places), fraction.slice(places));
  return {
    problem: 'has an exponent, so it may be rounded, or have been hexadecimal',
    hint: 'format the column as text, and write all the digits, with 0x before hexadecimal ones',
  };
}

function doubtful(text: string): Unclear {
  const [, digits] = /^(?:[$#]|&h)?([\da-f]{1,32})$/i.exec(text) ?? [];
  if (digits) {
    const binary = /^[01]+B$/.test(digits) ? `; for binary, 0b${digits.slice(0, -1)}` : '';
    return { hint: `for hexadecimal, write 0x${digits}${binary}` };
  }
  if (/^-\d/.test(text)) return { hint: "values are unsigned; write the two's complement" };
  return /^#[#A-Z]/.test(text) ? { hint: 'the spreadsheet had an error here, or too narrow a column' } : NO_NUMBER;
}
