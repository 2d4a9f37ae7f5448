import { scan, type Token as KitToken } from '@decksmith/parser-kit';
import type { Span } from '@decksmith/source';
import moo from 'moo';

/** Both notations at once: no sign of one has another meaning in the other. */
const rules = {
  space: { match: /\s+/, lineBreaks: true },
  tag: /<[ \t]*[A-Za-z]+(?:[ \t][A-Za-z]{2})?[ \t]*>/,
  transfer: /<-|←/,
  goto: /->|→/,
  time: /\d+(?:\.\d+)?[Ee][+-]?\d+(?![0-9A-Za-z])|\d+\.\d+(?=\s*\))/,
  number: /\d[0-9A-Za-z]*/,
  name: /[A-Za-z][0-9A-Za-z_]*/,
  reduce: /[\^↑]?[*+@]\//,
  nand: /[\^↑]\*/,
  nor: /[\^↑]\+/,
  xnor: /[\^↑]@/,
  not: /[\^↑]/,
  and: '*',
  or: '+',
  xor: '@',
  minus: '-',
  select: "'",
  concat: ['"', '['],
  condition: ['?', ']'],
  bang: '!',
  hash: '#',
  dollar: '$',
  equals: '=',
  lparen: '(',
  rparen: ')',
  comma: ',',
  colon: ':',
  semicolon: ';',
  period: '.',
  slash: '/',
  other: { match: /[\ud800-\udbff][\udc00-\udfff]|[^]/, lineBreaks: true },
} satisfies moo.Rules;

/** Types that a sign gets from its surroundings, in `nesting.ts` and `dollars.ts`. */
type Role = 'ifOpen' | 'ifClose' | 'forOpen' | 'forClose' | 'argsOpen' | 'argsClose' | 'extend';

export type TokenType = keyof typeof rules | Role;

export interface Token extends KitToken<TokenType> {
  /** How many modules deep the text stands that this token was written in. Absent in the system itself. */
  readonly depth?: number;
}

const lexer = moo.compile(rules);

export const tokenize = (span: Span): Token[] => scan<TokenType>(lexer, span);

/** Names and tags are the same in either case. */
export const upper = (token: Token): string => token.text.toUpperCase();

/** The letters of a tag: `RE` for `<re>`, `ENDSY` for `<END SY>`. */
export const tagWord = (tag: Token): string => upper(tag).replace(/[^A-Z]/g, '');

export function endsOperand(token: Token | undefined): boolean {
  return token?.type === 'name' || token?.type === 'number' || token?.type === 'rparen';
}

export const endOf = ({ span }: { readonly span: Span }): Span => span.file.span(span.end);

export function startsLine({ span }: Token): boolean {
  let at = span.start - 1;
  while (at >= 0 && ' \t\f'.includes(span.file.text[at]!)) at--;
  return at < 0 || '\r\n'.includes(span.file.text[at]!);
}
