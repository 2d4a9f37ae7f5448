import { lexerOf, scan, type Token as KitToken } from '@decksmith/parser-kit';
import type { SourceFile } from '@decksmith/source';
import type moo from 'moo';

const rules = {
  space: { match: /\s+/, lineBreaks: true },
  name: /[A-Za-z]\w*/,
  number: /[\d$]\w*/,
  string: /"[^"\r\n]*"/,
  becomes: ':=',
  arrow: '->',
  relation: ['==', '<>', '<=', '>=', '<', '>'],
  sign: ['+', '-'],
  times: ['*', '/', '%'],
  equals: '=',
  semicolon: ';',
  comma: ',',
  period: '.',
  colon: ':',
  bar: '|',
  lparen: '(',
  rparen: ')',
  lbracket: '[',
  rbracket: ']',
  other: { match: /[^]/, lineBreaks: true },
} satisfies moo.Rules;

export const KEYWORDS = [
  ...['SYSTEM', 'MODULE', 'UNIT', 'CONST', 'STRUCTURE', 'ALIAS', 'CONNECTION', 'INITIALIZE', 'BEHAVIOR', 'END'],
  ...['MOD', 'OF', 'VAR', 'ZEROBUS', 'ONEBUS', 'FOR', 'TO', 'DO', 'BEGIN', 'CYCLE', 'PHASE', 'NOP', 'STOP', 'DUMP'],
  ...['OR', 'XOR', 'AND', 'NOT', 'SHR', 'SHL'],
] as const;

/** A keyword is a type of its own. */
export type TokenType = keyof typeof rules | (typeof KEYWORDS)[number];
export type Token = KitToken<TokenType>;

const lexer = lexerOf(rules);

export const isKeyword = (text: string): boolean => (KEYWORDS as readonly string[]).includes(text);

/** Words come out in upper case. */
export function tokenize(file: SourceFile): Token[] {
  return scan<TokenType>(lexer, file.span(0, file.text.length)).map((token) => {
    if (token.type !== 'name') return token;
    const text = token.text.toUpperCase();
    return { type: isKeyword(text) ? (text as TokenType) : 'name', text, span: token.span };
  });
}

/** For a file whose extension says nothing. */
export const looksLikeLidex = (text: string): boolean => /^\s*system\s+\w+\s*;\s*(?:const|unit|module)\s/i.test(text);
