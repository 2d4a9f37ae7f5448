import { lexerOf, scan } from '@decksmith/parser-kit';
import type { DiagnosticList, Span } from '@decksmith/source';
import { COMMON_RULES, OTHER, type Token, type TokenType } from '../lexer.ts';

/** `*`, `^` and `?` are no signs here, so that a deck in another notation is not read with a `+` that adds. */
const lexer = lexerOf({
  ...COMMON_RULES,
  comment: { match: /\/\*[^]*?(?:\*\/|(?![^]))/, lineBreaks: true },
  name: /[A-Za-z]\w*(?:[ \t]*\$[ \t]*[A-Za-z]\w*)?/,
  reduce: /(?:[∧&∨⊕@]|\/\\|\\\/)\/(?!\*)/,
  not: /[¬~]/,
  and: /[∧&]|\/\\/,
  or: /∨|\\\//,
  xor: /[⊕@]/,
  add: '+',
  subtract: '-',
  compare: ':=',
  colon: ':',
  concat: '"',
  // With space after it, this is meant as OR. Read as two bars, it would nest two conditions, which is AND.
  doubleBar: /\|\|(?=\s)/,
  condition: '|',
  lbracket: '[',
  rbracket: ']',
  other: OTHER,
} satisfies Partial<Record<TokenType | 'comment', unknown>>);

/** The tokens of a deck in Fujitsu's notation, without its comments. `CPU$STFL` is one name. */
export function tokenizeFujitsu(span: Span, diagnostics: DiagnosticList): Token[] {
  return scan<TokenType | 'comment'>(lexer, span).flatMap(({ type, text, span: place }): Token[] => {
    if (type !== 'comment')
      return [{ type, text: type === 'name' ? text.replace(/\s/g, '') : text, span: place, isFujitsu: true }];
    checkComment(text, place, diagnostics);
    return [];
  });
}

/** A comment that lacks its end takes in the statements up to the end of the next one. */
function checkComment(text: string, { file, start }: Span, diagnostics: DiagnosticList): void {
  const opening = (at: number): Span => file.span(start + at, start + at + 2);
  const hint = 'end it with */';
  if (!text.slice(2).endsWith('*/')) diagnostics.abort('syntax', opening(0), 'this comment has no end', { hint });
  const inner = text.slice(0, -2).indexOf('/*', 2);
  if (inner < 0) return;
  diagnostics.warn('stray-text', opening(0), 'this comment runs into another', {
    related: [{ span: opening(inner), message: 'everything up to here is a comment' }],
    hint,
  });
}
