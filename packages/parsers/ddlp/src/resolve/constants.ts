import { type Const, constant, ones } from '@decksmith/ir';
import { fail, limits } from '@decksmith/source';
import { quote } from '../errors.ts';
import type { Token } from '../lexer.ts';

/** The most bits in a constant, and in the result of CON or EXT. */
export const LONGEST = 256;

const PLAIN_LENGTH = 16;
const RADIXES: Readonly<Record<string, number>> = { B: 2, Q: 4, '@': 8, '`': 8, D: 10, H: 16 };
const FORM = 'write a length, one of B, Q, @, D and H, and digits, as in 8B101, 8H.C or 6D22';

/** Digits that do not fit are lost on the left, or on the right of a left-justified constant. */
export function constantOf(token: Token): Const {
  const refuse = (problem: string, hint = FORM): never =>
    fail('bad-constant', token.span, `${quote(token)} ${problem}`, { hint });
  if (token.text.length > limits.width) refuse('is too long');
  if (/^\d+$/.test(token.text)) {
    const value = BigInt(token.text);
    if (value <= ones(PLAIN_LENGTH)) return constant(value, PLAIN_LENGTH);
    refuse(`does not fit ${PLAIN_LENGTH} bits`, `give it a length, as in ${value.toString(2).length}D${quote(token)}`);
  }
  const [, length, letter, point, digits = ''] =
    /^(\d+)([BQ@`DH])(\.?)(.+)$/.exec(token.text) ?? refuse('is no constant');
  const [width, radix] = [Number(length), RADIXES[letter!]!];
  if (width < 1 || width > LONGEST)
    refuse(width ? 'has too great a length' : 'has a length of 0', `a constant has 1 to ${LONGEST} bits`);
  if (point && radix === 10) refuse('is decimal, and cannot be left-justified', 'write it with B, Q, @ or H');
  let value = 0n;
  for (const digit of digits) {
    if (!(parseInt(digit, 36) < radix)) refuse(`has ${digit}, which is no digit in base ${radix}`);
    value = value * BigInt(radix) + BigInt(parseInt(digit, 36));
  }
  const justified = point ? value << BigInt(width - digits.length * Math.log2(radix)) : value;
  return constant(justified & ones(width), width);
}
