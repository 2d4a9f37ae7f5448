import { lexerOf, scan, type Token as KitToken } from '@decksmith/parser-kit';
import type { DiagnosticList, SourceFile } from '@decksmith/source';
import type moo from 'moo';

const rules = {
  space: { match: /\s+|"[^"]*"/, lineBreaks: true },
  number: /\d+/,
  name: /[A-Za-z]\w*/,
  transfer: ['<=', '←'],
  branch: ['=>', '→'],
  isA: '<:',
  lbrace: ['{', '<.'],
  rbrace: ['}', '.>'],
  allAnd: ['&/', '∧/'],
  allOr: ['+/', '∨/'],
  allXor: ['@/', '⊕/'],
  and: ['&', '∧'],
  plus: ['+', '∨'],
  xor: ['@', '⊕'],
  not: ['^', '~', '¬'],
  encode: ['$', '⊤'],
  equals: '=',
  minus: '-',
  star: '*',
  slash: '/',
  backslash: '\\',
  stack: '!',
  comma: ',',
  semicolon: ';',
  colon: ':',
  period: '.',
  lparen: '(',
  rparen: ')',
  lbracket: '[',
  rbracket: ']',
  langle: '<',
  rangle: '>',
  other: { match: /[\ud800-\udbff][\udc00-\udfff]|[^]/, lineBreaks: true },
} satisfies moo.Rules;

/** No word is reserved. The reader of a statement gives a word one of these types where it has that meaning. */
export type Keyword = 'deadEnd' | 'NULL' | 'FOR' | 'TO' | 'STEP' | 'CONSTRUCT' | 'ROF' | 'IF' | 'THEN' | 'ELSE' | 'FI';
export type TokenType = keyof typeof rules | Keyword;
export type Token = KitToken<TokenType>;

const lexer = lexerOf(rules);

/** Names come in upper case, and comments are left out. */
export function tokenize(file: SourceFile, diagnostics: DiagnosticList): Token[] {
  return scan<TokenType>(lexer, file.span(0, file.text.length)).map((token) => {
    if (token.text === '"') {
      diagnostics.abort('syntax', token.span, 'this comment is not closed', {
        hint: 'a comment stands between two double quotes; one of them is missing, here or above',
      });
    }
    return token.type === 'name' ? { ...token, text: token.text.toUpperCase() } : token;
  });
}

/** How many tokens from `at` spell one of the phrases, whose words may also be run together; 0 if none does. */
export function phraseAt(tokens: readonly Token[], at: number, ...phrases: string[]): number {
  const [first, second] = [tokens[at], tokens[at + 1]];
  if (first?.type !== 'name') return 0;
  if (second?.type === 'name' && phrases.includes(`${first.text} ${second.text}`)) return 2;
  return phrases.some((phrase) => phrase.replace(' ', '') === first.text) ? 1 : 0;
}

export const lineOf = ({ span }: Token): number => span.file.position(span.start).line;
