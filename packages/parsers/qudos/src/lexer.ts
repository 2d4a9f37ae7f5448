import { lexerOf, scan, type Token as KitToken, withKeywords } from '@decksmith/parser-kit';
import { fail, type SourceFile } from '@decksmith/source';
import type moo from 'moo';

const rules = {
  space: { match: /\s+|\(\*[^]*?\*\)/, lineBreaks: true },
  unclosed: { match: /\(\*[^]*/, lineBreaks: true },
  name: /[A-Za-z]\w*/,
  number: /\d+/,
  becomes: ':=',
  dots: '..',
  dash: '-',
  colon: ':',
  semicolon: ';',
  comma: ',',
  lparen: '(',
  rparen: ')',
  lbracket: '[',
  rbracket: ']',
  other: { match: /[\ud800-\udbff][\udc00-\udfff]|[^]/, lineBreaks: true },
} satisfies moo.Rules;

export const KEYWORDS = ['DEF', 'BEGIN', 'END', 'IN', 'IO'] as const;
type Keyword = (typeof KEYWORDS)[number];

export type Token = KitToken<keyof typeof rules | Keyword>;

export const isKeyword = (text: string): text is Keyword => (KEYWORDS as readonly string[]).includes(text);

const lexer = lexerOf(rules);

export function tokenize(file: SourceFile): Token[] {
  const tokens = scan<Token['type']>(lexer, file.span(0, file.text.length));
  const last = tokens.at(-1);
  if (last?.type === 'unclosed')
    fail('syntax', file.span(last.span.start, last.span.start + 2), 'the comment is not closed', {
      hint: 'end it with *)',
    });
  return withKeywords(tokens, isKeyword);
}
