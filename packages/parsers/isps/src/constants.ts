import { bitLength, ones, type Pattern, type Range } from '@decksmith/ir';
import { quote } from '@decksmith/parser-kit';
import { fail, limits, type Span } from '@decksmith/source';
import { checkWidth, failTooDeep } from './errors.ts';
import type { Node, Pair } from './syntax.ts';

interface Written {
  readonly text: string;
  readonly span: Span;
}

const BASES = new Map([
  ["'", { bits: 1, lead: '0b', digits: /^[01?]+$/, hint: "after ' come the digits 0 and 1" }],
  ['#', { bits: 3, lead: '0o', digits: /^[0-7?]+$/, hint: 'after # come the digits 0 to 7' }],
  ['"', { bits: 4, lead: '0x', digits: /^[\dA-F?]+$/, hint: 'after " come the digits 0 to 9 and A to F' }],
]);

const DECIMAL = { bits: 0, lead: '', digits: /^[\d?]+$/, hint: `write 15, '1111, #17 or "F, and 4K for 4096` };

/** A constant with its length. The bits of `?` are missing from `care`. */
export function readConstant(written: Written): Pattern & { readonly width: number } {
  const { text, span } = written;
  const { bits, lead, digits: form, hint } = BASES.get(text[0]!) ?? DECIMAL;
  const scale = text.endsWith('K') ? 10 : text.endsWith('M') ? 20 : 0;
  const digits = text.slice(bits ? 1 : 0, scale ? -1 : undefined);
  if (!form.test(digits)) fail('bad-constant', span, `${quote(written)} is not a constant`, { hint });
  checkWidth(digits.length, written);
  if (!bits && digits.includes('?')) {
    fail('bad-constant', span, `${quote(written)} has no length`, {
      hint: 'a decimal constant with ? can only be a selector of DECODE',
    });
  }
  const value = BigInt(lead + digits.replaceAll('?', '0')) << BigInt(scale);
  const width = bits ? bits * digits.length + scale : bitLength(value) + 1;
  checkWidth(width, written);
  const free = digits.replace(/[^?]/g, '0').replaceAll('?', ones(bits).toString(16));
  return { value, width, care: ones(width) & ~(BigInt(lead + free) << BigInt(scale)) };
}

export function exactConstant(written: Written): { value: bigint; width: number } {
  const { value, width, care } = readConstant(written);
  if (care === ones(width)) return { value, width };
  fail('bad-constant', written.span, `${quote(written)} has no one value`, {
    hint: '? can stand in a selector of DECODE, and beside EQL or NEQ',
  });
}

/** The name of a bit or a word: a constant, or a sum, difference or product of such. */
export function numberOf(node: Node, depth = 0): bigint {
  if (depth > limits.nesting) failTooDeep(node.span);
  if (node.kind === 'constant') return exactConstant(node).value;
  if (node.kind !== 'binary' || !['+', '-', '*'].includes(node.operator.text)) {
    fail('not-constant', node.span, `${quote(node)} is not a constant`, {
      hint: 'a range needs constants; DEFINE names one, before its first use',
    });
  }
  const [left, right] = [numberOf(node.left, depth + 1), numberOf(node.right, depth + 1)];
  const value = node.operator.text === '+' ? left + right : node.operator.text === '-' ? left - right : left * right;
  if (value < 0n)
    fail('out-of-range', node.span, `${quote(node)} is negative`, { hint: 'numbering starts at 0 or above' });
  checkWidth(bitLength(value), node);
  return value;
}

export function rangeOf(pair: Pair): Range {
  const [left, right] = [pair.left, pair.right ?? pair.left].map((node) => Number(numberOf(node))) as [number, number];
  if (Math.max(left, right) >= 2 ** 48)
    fail('limit', pair.span, `${quote(pair)} is too large`, {
      hint: 'number bits and words below 2 to the power of 48',
    });
  return { left, right };
}
