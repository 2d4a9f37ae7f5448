/** What the rules of the grammar build. */
import { type Chain, spanOf, toArray } from '@decksmith/parser-kit';
import type { Span } from '@decksmith/source';
import type { Token } from './lexer.ts';
import type { Bits, Head, Node, Operator, Pair } from './syntax.ts';

/** A list in parentheses. It becomes an array only in the rule that uses it. */
interface Enclosed<Item> {
  readonly items: Chain<Item> | null;
  readonly span: Span;
}

const spanOfAll = (parts: readonly ({ readonly span: Span } | null)[]): Span =>
  spanOf(parts.filter((part) => part !== null));

const operatorOf = ({ text, span }: Token, qualifiers: Token | null): Operator => ({
  text,
  span,
  qualifiers: qualifiers ?? undefined,
});

export const one = ([item]: [Pair]): Pair[] => [item];

export const list = ([, items]: [Token, Chain<Pair>]): Pair[] => toArray(items);

export const enclosed = <Item>([open, items, close]: [Token, Chain<Item> | null, Token]): Enclosed<Item> => ({
  items,
  span: spanOf([open, close]),
});

export const pair = ([left, , right]: [Node, Token?, Node?]): Pair => ({
  left,
  right,
  span: spanOf([left, right ?? left]),
});

export const words = ([open, inner, close]: [Token, Pair, Token]): Pair => ({ ...inner, span: spanOf([open, close]) });

export const bits = ([open, inner, close]: [Token, Pair | null, Token]): Bits => ({
  pair: inner ?? undefined,
  span: spanOf([open, close]),
});

export function head([names, formals, words, bits, qualifiers]: [
  Chain<Token>,
  Enclosed<Head> | null,
  Pair | null,
  Bits | null,
  Token | null,
]): Head {
  return {
    name: names.last,
    formals: formals ? toArray(formals.items) : undefined,
    words: words ?? undefined,
    bits: bits ?? undefined,
    attributes: [...toArray(names.before).map(({ text }) => text), ...(qualifiers?.attributes ?? [])],
    span: spanOfAll([names.last, formals, words, bits]),
  };
}

export const operation =
  (kind: 'binary' | 'transfer') =>
  ([left, sign, qualifiers, right]: [Node, Token, Token | null, Node]): Node => ({
    kind,
    operator: operatorOf(sign, qualifiers),
    left,
    right,
    span: spanOf([left, right]),
  });

export const unary = ([sign, qualifiers, operand]: [Token, Token | null, Node]): Node => ({
  kind: 'unary',
  operator: operatorOf(sign, qualifiers),
  operand,
  span: spanOf([sign, operand]),
});

export const reference = ([name, actuals, words, bits]: [
  Token,
  Enclosed<Node> | null,
  Pair | null,
  Bits | null,
]): Node => ({
  kind: 'reference',
  name,
  actuals: actuals ? toArray(actuals.items) : undefined,
  words: words ?? undefined,
  bits: bits ?? undefined,
  span: spanOfAll([name, actuals, words, bits]),
});

const partOf = (operand: Node, bits: Bits | null): Node =>
  bits ? { kind: 'part', operand, bits, span: spanOf([operand, bits]) } : operand;

export const constant = ([{ text, span }, bits]: [Token, Bits | null]): Node =>
  partOf({ kind: 'constant', text, span }, bits);

export const group = ([open, inner, close, bits]: [Token, Node, Token, Bits | null]): Node =>
  partOf({ ...inner, span: spanOf([open, close]) }, bits);
