import { lexerOf, scan, type Token as KitToken } from '@decksmith/parser-kit';
import type { DiagnosticList, Span } from '@decksmith/source';
import type moo from 'moo';

const rules = {
  space: { match: /\s+/, lineBreaks: true },
  comment: /![^\r\n]*/,
  quoted: { match: /\|[^|]*\|/, lineBreaks: true },
  alias: /\\[ \t]*[A-Za-z0-9.]+/,
  name: /[A-Za-z][A-Za-z0-9.]*/,
  number: /['#"0-9?][A-Za-z0-9?]*/,
  stars: /\*\*+/,
  is: ':=',
  then: '=>',
  transfer: ['<=', '<-', '=', '_', '←'],
  sum: ['+', '-'],
  product: ['*', '/'],
  concat: '@',
  colon: ':',
  comma: ',',
  semicolon: ';',
  lparen: '(',
  rparen: ')',
  lbracket: '[',
  rbracket: ']',
  langle: '<',
  rangle: '>',
  lbrace: '{',
  rbrace: '}',
  other: { match: /[^]/, lineBreaks: true },
} satisfies moo.Rules;

export const KEYWORDS = {
  or: ['OR', 'XOR'],
  and: ['AND', 'EQV'],
  relation: ['EQL', 'NEQ', 'LSS', 'LEQ', 'GTR', 'GEQ', 'TST'],
  product: ['MOD'],
  shift: ['SL0', 'SL1', 'SLD', 'SLR', 'SR0', 'SR1', 'SRD', 'SRR'],
  not: ['NOT'],
  jump: ['LEAVE', 'RESTART', 'RESUME'],
  BEGIN: ['BEGIN'],
  END: ['END'],
  NEXT: ['NEXT'],
  IF: ['IF'],
  DECODE: ['DECODE'],
  OTHERWISE: ['OTHERWISE'],
  REPEAT: ['REPEAT'],
} as const;

/** One token of the type `qualifiers` stands for all of `{...}`. */
export type TokenType = keyof typeof rules | keyof typeof KEYWORDS | 'qualifiers' | 'end';

/** Its text is in upper case, unless it is quoted. */
export interface Token extends KitToken<TokenType> {
  /** What follows it after `\`. */
  readonly alias?: string;
  /** The attributes of a set of qualifiers, without their values. */
  readonly attributes?: readonly string[];
}

const lexer = lexerOf(rules);

const TYPES = new Map<string, TokenType>(
  Object.entries(KEYWORDS).flatMap(([type, words]) => words.map((word) => [word, type as TokenType] as const)),
);

export const isKeyword = (text: string): boolean => TYPES.has(text);

export function tokenize(span: Span, diagnostics: DiagnosticList): Token[] {
  const tokens: Token[] = [];
  for (const token of scan<TokenType>(lexer, span)) {
    const text = token.type === 'quoted' ? token.text : token.text.toUpperCase();
    const last = tokens.at(-1);
    if (token.type === 'comment') warnOfHiddenCode(token, diagnostics);
    else if (token.type === 'alias' && (last?.type === 'name' || last?.type === 'number'))
      tokens[tokens.length - 1] = { ...last, alias: last.alias ?? text.slice(1).trim() };
    else tokens.push({ type: TYPES.get(text) ?? token.type, text, span: token.span });
  }
  return tokens;
}

/** Some decks close a comment with a second `!`, which the language does not know. */
function warnOfHiddenCode({ text, span }: Token, diagnostics: DiagnosticList): void {
  const stretches = [...text.matchAll(/!+\s*([^!]*)/g)];
  const hidden = stretches.find(([, rest], index) => index % 2 === 1 && mayBeCode(rest!.toUpperCase()));
  if (!hidden) return;
  const end = span.start + hidden.index + hidden[0].length;
  const place = span.file.span(end - hidden[1]!.length, end);
  diagnostics.warn('stray-text', place, 'this is part of the comment, since a second ! does not end one', {
    hint: 'a comment runs to the end of its line; if this is code, give it a line of its own',
  });
}

/** Prose starts with two plain words, as code never does; and a ruled line has neither words nor separators. */
function mayBeCode(text: string): boolean {
  if (!/[A-Z\d,;()]/.test(text)) return false;
  const words = /^([A-Z][A-Z\d.']*)\s+([A-Z][A-Z\d.']*)/.exec(text)?.slice(1);
  return !words || words.some(isKeyword) || /:=|\|/.test(text);
}
