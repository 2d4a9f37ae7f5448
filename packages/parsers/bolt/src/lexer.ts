import { lexerOf, scan, type Token as KitToken } from '@decksmith/parser-kit';
import { fail, type SourceFile } from '@decksmith/source';
import type moo from 'moo';

const rules = {
  space: { match: /\s+|\/\*[^]*?\*\//, lineBreaks: true },
  unclosed: { match: /\/\*[^]*/, lineBreaks: true },
  type: /\.[A-Za-z]\w*/,
  name: /[A-Za-z]\w*/,
  number: /\d\w*(?:\.\d\w*)?/,
  string: /'[^'\n]*'|"[^"\n]*"/,
  semicolon: ';',
  comma: ',',
  equals: '=',
  lparen: '(',
  rparen: ')',
  other: { match: /[^]/, lineBreaks: true },
} satisfies moo.Rules;

export const KEYWORDS = ['MODULE', 'BEGIN', 'END', 'CASE'] as const;

/** Its text is in upper case. */
export type Token = KitToken<keyof typeof rules | (typeof KEYWORDS)[number]>;

const lexer = lexerOf(rules);

/** BEGIN_BOLT and END_BOLT, which set modules off within a HOL session, are passed over. */
export function tokenize(file: SourceFile): Token[] {
  return scan<Token['type']>(lexer, file.span(0, file.text.length)).flatMap(({ type, text: given, span }) => {
    if (type === 'unclosed')
      fail('syntax', { ...span, end: span.start + 2 }, 'this comment is not closed', { hint: 'end it with */' });
    const text = given.toUpperCase();
    if (text === 'BEGIN_BOLT' || text === 'END_BOLT') return [];
    return { type: KEYWORDS.find((word) => word === text) ?? type, text, span };
  });
}
