import { lexerOf, scan, type Token as KitToken, withKeywords } from '@decksmith/parser-kit';
import type { SourceFile } from '@decksmith/source';
import type moo from 'moo';

const rules = {
  space: { match: /\s+|#[^#]*#/, lineBreaks: true },
  name: /[A-Za-z]\w*/,
  number: /\d\w*/,
  question: '?',
  equals: '=',
  colon: ':',
  comma: ',',
  bar: '|',
  star: '*',
  lparen: '(',
  rparen: ')',
  lbracket: '[',
  rbracket: ']',
  other: { match: /->|\.\.|:=|[\ud800-\udbff][\udc00-\udfff]|[^]/, lineBreaks: true },
} satisfies moo.Rules;

export const KEYWORDS = [
  'TYPE',
  'INPUT',
  'IN',
  'LET',
  'INIT',
  'REC',
  'DELAY',
  'IF',
  'MATCHES',
  'THEN',
  'ELSE',
] as const;
type Keyword = (typeof KEYWORDS)[number];

export type Token = KitToken<keyof typeof rules | Keyword>;

export const isKeyword = (text: string): text is Keyword => (KEYWORDS as readonly string[]).includes(text);

const lexer = lexerOf(rules);

export function tokenize(file: SourceFile): Token[] {
  const tokens = scan<Token['type']>(lexer, file.span(0, file.text.length));
  return withKeywords(tokens, isKeyword);
}
