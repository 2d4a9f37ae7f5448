import { bitLength, type Radix } from '@decksmith/ir';
import { fail, limits } from '@decksmith/source';
import { failTooWide, quote } from './errors.ts';
import type { Numeral } from './syntax.ts';

const BITS_PER_DIGIT: Readonly<Record<string, number>> = { '0x': 4, '0o': 3, '0b': 1 };

const digitsOf = ({ text }: Numeral): string => text.replaceAll('_', '').toLowerCase();

const PREFIXES = { 2: '0b', 8: '0o', 10: '', 16: '0x' } as const;

/** A numeral as it is written where no radix is in force. `0t` marks decimal, and in hexadecimal `0b` is two digits. */
export function inRadix(numeral: Numeral, radix: Radix | undefined): Numeral {
  const digits = digitsOf(numeral);
  if (!radix || (radix === 16 ? /^0[xo]/ : /^0[xob]/).test(digits)) return numeral;
  if (/^0t\d+$/.test(digits)) return { ...numeral, text: digits.slice(2) };
  if ([...digits].every((digit) => parseInt(digit, 36) < radix)) return { ...numeral, text: PREFIXES[radix] + digits };
  fail('bad-constant', numeral.span, `${quote(numeral)} is not a number in radix ${radix}`, {
    hint: 'start it with 0x, 0o or 0t for hexadecimal, octal or decimal',
  });
}

export function numeralValue(numeral: Numeral): bigint {
  const digits = digitsOf(numeral);
  if (!/^(\d+|0x[\da-f]+|0o[0-7]+|0b[01]+)$/.test(digits)) {
    fail('bad-constant', numeral.span, `${quote(numeral)} is not a number`, {
      hint: 'write 12, 0xC, 0o14 or 0b1100; a name that starts with a digit goes in double quotes',
    });
  }
  if (/^0\d/.test(digits)) {
    fail('bad-constant', numeral.span, `${quote(numeral)} starts with 0, which leaves its base in doubt`, {
      hint: 'write 0o for octal or 0b for binary, or leave the zero out',
    });
  }
  if (digits.length > limits.width + 2 || bitLength(BigInt(digits)) > limits.width) failTooWide(numeral.span);
  return BigInt(digits);
}

/** The bits that the digits spell out. Of decimal numbers, only 0 and 1 do. */
export function numeralWidth(numeral: Numeral): number | undefined {
  const digits = digitsOf(numeral);
  if (digits === '0' || digits === '1') return 1;
  const each = BITS_PER_DIGIT[digits.slice(0, 2)];
  return each && each * (digits.length - 2);
}
