import { codeOfSymbol, definiteCount, ones, type Radix, type Symbols } from '@decksmith/ir';
import { limits } from '@decksmith/source';

/** A value as users write it: decimal, or `0x`, `0o` or `0b` and digits. A spreadsheet's TRUE, FALSE and `5.0` count. */
export function readValue(text: string): bigint | undefined {
  const plain = text
    .trim()
    .toLowerCase()
    .replace(/^\+(?=\d)/, '')
    .replace(/^(\d+)\.0{1,2}$/, '$1');
  if (plain === 'true' || plain === 'false') return BigInt(plain === 'true');
  return plain.length <= limits.width + 2 && /^(?:\d+|0x[\da-f]+|0o[0-7]+|0b[01]+)$/.test(plain)
    ? BigInt(plain)
    : undefined;
}

/** A symbol, or the code of a definite value. */
export function readSymbol(text: string, symbols: Symbols): bigint | undefined {
  const number = /^\s*\d/.test(text) ? readValue(text) : undefined;
  if (number === undefined) return codeOfSymbol(text.trim(), symbols);
  return number < definiteCount(symbols) ? number : undefined;
}

export function digitsFor(width: number, radix: Radix): number {
  return ones(width).toString(radix).length;
}

/** Decimal numbers stand as they are; the others show all the digits of their width. */
export function valueText(value: bigint, digits: number, radix: Radix): string {
  return radix === 10 ? String(value) : value.toString(radix).toUpperCase().padStart(digits, '0');
}
