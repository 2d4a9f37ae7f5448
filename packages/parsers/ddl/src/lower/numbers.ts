/** Constants, and the whole-number arithmetic of subscripts, state codes, counts and loop bounds. */
import { bitLength, type Const, constant, type Range, type Shape, shapeWidth } from '@decksmith/ir';
import { fail, limits, type Span } from '@decksmith/source';
import { quote } from '../errors.ts';
import { type Token, upper } from '../lexer.ts';
import { grouped } from '../precedence.ts';
import type { Expression, Loop, Reference, Subscript } from '../syntax.ts';
import { type Site, within } from './site.ts';

const FORMS = [
  { pattern: /^([01]+)B(\d+)$/, prefix: '0b' },
  { pattern: /^([0-7]+)O(\d+)$/, prefix: '0o' },
  { pattern: /^(\d+)D(\d+)$/, prefix: '' },
  { pattern: /^([\dA-F]+)H(\d+)$/, prefix: '0x' },
];

export function checkWidth(width: number | bigint, span: Span): number {
  if (width < 1) fail('bad-constant', span, 'a width must be at least 1');
  if (width > limits.width) fail('limit', span, `${width} bits are more than the limit of ${limits.width}`);
  return Number(width);
}

/** `15D4` has a width; a bare number has none. */
export function readConstant(token: Token): Const | bigint {
  const text = upper(token);
  if (text.length > limits.width + 8) fail('limit', token.span, `a constant has at most ${limits.width} bits`);
  if (/^\d+$/.test(text)) return BigInt(text);
  for (const { pattern, prefix } of FORMS) {
    const [, digits, bits] = pattern.exec(text) ?? [];
    if (digits === undefined) continue;
    const value = BigInt(prefix + digits);
    const width = checkWidth(BigInt(bits!), token.span);
    if (bitLength(value) <= width) return constant(value, width);
    fail('bad-constant', token.span, `${text} needs ${bitLength(value)} bits but is given ${width}`, {
      hint: 'the value comes first and the width last: 15D4 is fifteen in four bits',
    });
  }
  fail('bad-constant', token.span, `${token.text} is not a constant`, {
    hint: 'write the value, the radix (B, O, D or H) and the width, as in 1010B4, 17O4 or 15D4',
  });
}

/** A module's loop does not catch a name that its caller passes. */
const variableKey = (name: Token): string => `${upper(name)} ${name.depth ?? 0}`;

/** A sum with such a constant is one of values, which wraps. */
function hasWidth(operand: Expression): boolean {
  const node = grouped(operand);
  return node.kind === 'literal' && typeof readConstant(node.token) !== 'bigint';
}

/** The value of an expression made of numbers, loop variables, `+`, `-` and `*`; undefined for any other. */
export function integerValue(expression: Expression, outer: Site): bigint | undefined {
  const node = grouped(expression);
  if (node.kind === 'literal') {
    const value = readConstant(node.token);
    return typeof value === 'bigint' ? value : value.value;
  }
  if (node.kind === 'reference') return node.lists.length ? undefined : outer.variables.get(variableKey(node.name));
  const { isFujitsu } = outer.context;
  const signs = isFujitsu ? ['add', 'subtract'] : ['or', 'minus', 'and'];
  if (node.kind !== 'infix' || !signs.includes(node.operators[0]!.type)) return undefined;

  const site = within(outer, node.span);
  let result = 0n;
  for (const [index, operand] of node.operands.entries()) {
    const value = isFujitsu && hasWidth(operand) ? undefined : integerValue(operand, site);
    if (value === undefined) return undefined;
    const operator = node.operators[index - 1]?.type;
    const isTaken = operator === 'minus' || operator === 'subtract';
    result = operator === 'and' ? result * value : isTaken ? result - value : result + value;
    checkWidth(bitLength(result), node.span);
  }
  return result;
}

export function wholeNumber(expression: Expression, site: Site, what: string, hint?: string): bigint {
  const value = integerValue(expression, site);
  if (value === undefined) {
    fail('not-constant', expression.span, `${what} must be a number, but is ${quote(expression.span)}`, {
      hint: hint ?? (site.context.isFujitsu ? 'use numbers, + and -' : 'use numbers, loop variables, +, - and *'),
    });
  }
  if (value < 0) fail('out-of-range', expression.span, `${what} comes to ${value}`, { hint: 'it must be 0 or more' });
  return value;
}

/** `n` is the one subscript n. */
export function rangeOf({ left, right }: Subscript, site: Site): Range {
  const bound = (expression: Expression): number => {
    const choice = site.context.isFujitsu
      ? 'a condition (|X| A(1) ; A(0))'
      : 'an if-value clause (!X #0 A(1) #1 A(2).)';
    const hint = `to choose by a value, use ${choice} or a memory`;
    const value = wholeNumber(expression, site, 'a subscript', hint);
    if (value >= 2 ** 31) fail('limit', expression.span, `a subscript must be less than ${2 ** 31}`);
    return Number(value);
  };
  return { left: bound(left), right: bound(right ?? left) };
}

/** In a declaration, `n` is the range 1 to n, or in Fujitsu's notation 0 to n - 1. */
export function declaredShape({ name, lists, span }: Reference, site: Site): Shape {
  const [list = [], ...more] = lists;
  if (more.length || list.length > 2) {
    fail('bad-declaration', span, `${upper(name)} has more than two dimensions`, {
      hint: 'declare it as W(rows,columns)',
    });
  }
  const shape = list.map((subscript): Range => {
    const { left, right } = rangeOf(subscript, site);
    if (subscript.right) return { left, right };
    const { firstBit, isFujitsu } = site.context;
    if (right > 0) return { left: firstBit, right: firstBit + right - 1 };
    fail('bad-declaration', span, `${upper(name)} is declared with no bits`, {
      hint: `X(n) means ${isFujitsu ? 'X(0:n-1)' : 'X(1:n)'}; one bit numbered 0 is X(0:0)`,
    });
  }) as unknown as Shape;
  checkWidth(shapeWidth(shape), span);
  return shape;
}

/** One site for each value of a loop's variable. The loop counts down if its bounds say so. */
export function* iterations({ variable, from, to, span }: Loop, site: Site): Iterable<Site> {
  const first = wholeNumber(from, site, 'a loop bound');
  const last = wholeNumber(to, site, 'a loop bound');
  const step = first <= last ? 1n : -1n;
  site.context.spend(Number((last - first) * step) + 1, span);
  const [key, outer] = [variableKey(variable), site.variables];
  for (let value = first; value !== last + step; value += step) {
    const get = (name: string): bigint | undefined => (name === key ? value : outer.get(name));
    yield within(site, span, { variables: { get, size: outer.size + 1 }, copied: true });
  }
}
