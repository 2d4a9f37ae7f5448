import { bitLength, type Range, rangeLength } from '@decksmith/ir';
import { quote } from '@decksmith/parser-kit';
import { type DiagnosticList, fail } from '@decksmith/source';
import { checkWidth } from '../errors.ts';
import { childrenOf, type Node, type Numeral } from '../syntax.ts';

const FORMS = {
  ';': { name: 'binary', prefix: '0b', foreign: /[^01]/g, bits: 1 },
  ':': { name: 'hexadecimal', prefix: '0x', foreign: /[^\dA-F]/g, bits: 4 },
  '': { name: 'decimal', prefix: '', foreign: /\D/g, bits: 0 },
} as const;

export const isDecimal = ({ text }: Numeral): boolean => /^\d/.test(text);

/** A binary or hexadecimal constant is as wide as its digits, and a decimal one as its value. */
export function readNumber(numeral: Numeral, diagnostics: DiagnosticList): { value: bigint; width: number } {
  const sign = isDecimal(numeral) ? '' : (numeral.text[0] as ';' | ':');
  const { name, prefix, foreign, bits } = FORMS[sign];
  const written = numeral.text.slice(sign.length).replaceAll('_', '');
  const digits = written.replace(foreign, '');
  const hint = 'a constant is decimal, binary after a semicolon, or hexadecimal after a colon: 12, ;1100 or :C';
  if (!digits) fail('bad-constant', numeral.span, `${quote(numeral)} has no ${name} digit`, { hint });
  checkWidth(digits.length, numeral);
  if (digits !== written) {
    const message = `${quote(numeral)} is read as ${sign}${digits.slice(0, 40)}, without what is no ${name} digit`;
    diagnostics.warn('ignored-character', numeral.span, message, { hint });
  }
  const value = BigInt(prefix + digits);
  const width = bits * digits.length || bitLength(value);
  checkWidth(width, numeral);
  return { value, width };
}

/** A subscript, an address or a count. */
export function readInteger(node: Node, diagnostics: DiagnosticList): number {
  if (node.kind !== 'number') {
    fail('not-constant', node.span, `${quote(node)} is not a number`, {
      hint: 'write a number, or a range such as 1-8',
    });
  }
  const { value } = readNumber(node, diagnostics);
  if (value > Number.MAX_SAFE_INTEGER)
    fail('limit', node.span, `${quote(node)} is too large`, { hint: 'write a smaller number' });
  return Number(value);
}

/** Whether a subscript is `3` or `1-8`. */
export function isRange(node: Node): boolean {
  const ends = node.kind === 'concat' ? childrenOf(node) : [node];
  return ends.length <= 2 && ends.every(({ kind }) => kind === 'number');
}

export function readRange(node: Node, diagnostics: DiagnosticList): Range {
  const ends = node.kind === 'concat' && isRange(node) ? childrenOf(node) : [node];
  return { left: readInteger(ends[0]!, diagnostics), right: readInteger(ends.at(-1)!, diagnostics) };
}

export const lowEnd = ({ left, right }: Range): number => Math.min(left, right);
export const highEnd = ({ left, right }: Range): number => Math.max(left, right);

export const covers = (outer: Range, inner: Range): boolean =>
  lowEnd(inner) >= lowEnd(outer) && highEnd(inner) <= highEnd(outer);

/** From left to right. */
export const membersOf = (range: Range): number[] =>
  Array.from({ length: rangeLength(range) }, (_, step) => range.left + (range.left > range.right ? -step : step));

export const rangeText = ({ left, right }: Range): string => (left === right ? `${left}` : `${left}-${right}`);
