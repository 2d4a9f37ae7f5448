import { lexerOf, scan, type Token as KitToken } from '@decksmith/parser-kit';
import type { Span } from '@decksmith/source';
import type moo from 'moo';

const rules = {
  space: { match: /\s+/, lineBreaks: true },
  number: /\d\w*/,
  name: /[A-Za-z_$][\w$]*(?:\.[\w$]+)*/,
  quoted: /"[^"\r\n]+"/,
  iff: /<->|↔/,
  implies: /->|→/,
  shift: /<<|>>/,
  compare: /[=!<>]=|[=<>≠≤≥]/,
  both: /&&|∧/,
  either: /\|\||∨/,
  and: '&',
  or: '|',
  xor: '^',
  not: ['!', '¬'],
  invert: '~',
  plus: '+',
  minus: '-',
  times: '*',
  question: '?',
  colon: ':',
  comma: ',',
  lparen: '(',
  rparen: ')',
  lbracket: '[',
  rbracket: ']',
  lbrace: '{',
  rbrace: '}',
  other: { match: /[\ud800-\udbff][\udc00-\udfff]|[^]/, lineBreaks: true },
} satisfies moo.Rules;

/** `tense` is AG and its kin, or a `!` in front of one. */
export type TokenType = keyof typeof rules | 'tense' | 'until';
export type Token = KitToken<TokenType>;

const lexer = lexerOf(rules);

const STARTS = new Set<TokenType | undefined>(['name', 'quoted', 'number', 'not', 'invert', 'lparen', 'lbrace']);
const ENDS = new Set<TokenType | undefined>(['name', 'quoted', 'number', 'rparen', 'rbracket', 'rbrace']);
const AFTER_SUBSCRIPT = new Set<TokenType | undefined>(['rparen', 'colon', 'comma']);

/** No word of CTL is reserved. One is an operator only where a name could not stand. */
export function tokenize(text: Span): Token[] {
  const tokens = scan<TokenType>(lexer, text);
  const retype = (at: number, type: TokenType): void => void (tokens[at] = { ...tokens[at]!, type });
  tokens.forEach((token, at) => {
    if (isU(token) && ENDS.has(tokens[at - 1]?.type)) retype(at, 'until');
    if (token.type !== 'name' || !/^[AE][XFG]$/i.test(token.text) || !hasOperand(tokens, at)) return;
    retype(at, 'tense');
    for (let before = at - 1; tokens[before]?.type === 'not'; before--) retype(before, 'tense');
  });
  return tokens;
}

const isU = (token: Token | undefined): boolean => token?.type === 'name' && token.text.toUpperCase() === 'U';

function startsOperand(tokens: readonly Token[], at: number): boolean {
  const [first, second, third] = tokens.slice(at, at + 3).map(({ type }) => type);
  const isSubscript = first === 'lparen' && second === 'number' && AFTER_SUBSCRIPT.has(third);
  return STARTS.has(first) && !isSubscript;
}

/** Operands and U alternate, so AF is a name in `E[AF U q]`, and an operator in `AF U` and in `E[AF U U q]`. */
function hasOperand(tokens: readonly Token[], at: number): boolean {
  if (!isU(tokens[at + 1])) return startsOperand(tokens, at + 1);
  return !startsOperand(tokens, at + 2) || (isU(tokens[at + 2]) && startsOperand(tokens, at + 3));
}
