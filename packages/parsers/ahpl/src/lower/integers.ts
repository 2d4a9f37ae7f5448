/** Whole numbers that are known when the deck is read: sizes, subscripts, and the bounds of loops. */
import { bitLength, type Const, constant, type Range, rangeLength, type Shape } from '@decksmith/ir';
import { quote } from '@decksmith/parser-kit';
import { didYouMean, fail, limits, plural, type Span } from '@decksmith/source';
import type { Token } from '../lexer.ts';
import type { Bounds, Declarator, Integer } from '../syntax.ts';
import type { Dimensions, Scope } from './scope.ts';

const LARGEST = 1n << BigInt(limits.width);
const MOST_DIGITS = LARGEST.toString().length;

export function numberOf({ text, span }: Token): bigint {
  if (text.length > MOST_DIGITS) fail('limit', span, `this number has more than ${limits.width} bits`);
  return BigInt(text);
}

export function integerOf(node: Integer, scope: Scope): bigint {
  // A long sum leans to the left, so that side is walked in a loop.
  const spine: Extract<Integer, { kind: 'arithmetic' }>[] = [];
  let first = node;
  for (; first.kind === 'arithmetic'; first = first.left) spine.push(first);
  let value = first.kind === 'negative' ? -integerOf(first.operand, scope) : atomOf(first.token, scope);
  scope.lowering.meter.spend(spine.length, node.span);
  for (const { sign, right, span } of spine.reverse()) {
    const other = integerOf(right, scope);
    if (sign.type === 'slash' && other === 0n)
      fail('bad-constant', span, `${quote({ span })} divides by 0`, { hint: 'correct the divisor' });
    if (sign.type === 'slash') value /= other;
    else if (sign.type === 'star') value *= other;
    else value += sign.type === 'minus' ? -other : other;
    if (value > LARGEST || value < -LARGEST) fail('limit', span, `this number has more than ${limits.width} bits`);
  }
  return value;
}

function atomOf(token: Token, scope: Scope): bigint {
  if (token.type === 'number') return numberOf(token);
  const entry = scope.find(token) ?? failUndeclared(token, scope);
  if (entry.kind === 'number') return entry.value;
  fail('not-constant', token.span, `${token.text} is not a number`, {
    hint: `to choose a row by its value, read BUSFN(M; DCD(${token.text})) or transfer to M * DCD(${token.text})`,
  });
}

export function failUndeclared({ text, span }: Token, scope: Scope): never {
  fail('undeclared', span, `${text} is not declared`, {
    hint: didYouMean(text, scope.names()) ?? 'declare it here; only EXINPUTS and EXBUSES are known to every module',
  });
}

export function fitted(value: bigint, width: number, span: Span): Const {
  if (value >= 0n && bitLength(value) <= width) return constant(value, width);
  fail('bad-constant', span, `${quote({ span })} does not fit in ${plural(width, 'bit')}`, {
    hint: value < 0n ? 'no value has a sign' : `it needs ${bitLength(value)}`,
  });
}

/** A subscript. One number is a range of one. */
export function rangeOf({ first, last, span }: Bounds, scope: Scope): Range {
  const [left, right] = [first, last ?? first].map((end) => Number(integerOf(end, scope))) as [number, number];
  if (Math.max(Math.abs(left), Math.abs(right)) >= 2 ** 31) fail('limit', span, `${quote({ span })} is too large`);
  return { left, right };
}

/** In a declaration, one number is a count, and the numbering starts at 0. */
export function extentOf(bounds: Bounds | null, scope: Scope): Range {
  if (!bounds) return { left: 0, right: 0 };
  const range = rangeOf(bounds, scope);
  const extent = bounds.last ? range : { left: 0, right: range.left - 1 };
  if (extent.left >= 0 && extent.right >= 0) return extent;
  fail('bad-declaration', bounds.span, `${quote(bounds)} is no size`, {
    hint: 'give a count of at least 1, or a range such as 0:7',
  });
}

export function dimensionsOf({ rows, columns }: Declarator, scope: Scope): Dimensions {
  return { rows: extentOf(rows, scope), columns: extentOf(columns, scope) };
}

export const bitsOf = ({ rows, columns }: Dimensions): number => rangeLength(rows) * rangeLength(columns);

export const vectorShape = (columns: Range): Shape => (columns.left === 0 && columns.right === 0 ? [] : [columns]);

export function shapeOf({ rows, columns }: Dimensions): Shape {
  return rangeLength(rows) > 1 ? [rows, columns] : vectorShape(columns);
}

/** The numbering of a value that has none of its own. */
export const fromZero = (width: number): Range => ({ left: 0, right: width - 1 });
