import { lexerOf, scan, type Token as KitToken } from '@decksmith/parser-kit';
import { type DiagnosticList, printable, type SourceFile } from '@decksmith/source';
import type moo from 'moo';

/** The compiler folded `` ` { } ~ `` and DEL onto `@ [ ] ^ _`. Terminals of its day printed `^` and `_` as arrows. */
const rules = {
  // Every control character but DEL counts as a blank.
  space: { match: /[^!-\uffff]+|\s+|"[^"\r\n]*"?/, lineBreaks: true },
  number: /\d+(?:[BQHDbqhd@`]\.|[@`])[A-Za-z\d]+|\d[A-Za-z\d]*/,
  name: /[A-Za-z][A-Za-z\d]*/,
  add: '(+)',
  subtract: '(-)',
  xor: /[[{]\+[\]}]/,
  goto: /->|→/,
  call: /=>|⇒/,
  delayed: /<-|[_←\x7f]/,
  compare: /\(=\)|[<>]=?/,
  hash: '#',
  equals: '=',
  or: '+',
  and: '*',
  not: '-',
  at: ['@', '`'],
  caret: ['^', '~', '↑'],
  comma: ',',
  colon: ':',
  semicolon: ';',
  period: '.',
  slash: '/',
  dollar: '$',
  lparen: '(',
  rparen: ')',
  lbracket: ['[', '{'],
  rbracket: [']', '}'],
  other: { match: /[\ud800-\udbff][\udc00-\udfff]|[^]/, lineBreaks: true },
} satisfies moo.Rules;

export const SECTIONS = ['REGISTER', 'MEMORY', 'TERMINAL', 'OPERATION', 'CONTROL'] as const;

export const KEYWORDS = [
  ...SECTIONS,
  ...(['CASE', 'DO', 'ENDCASE', 'IF', 'THEN', 'ELSE', 'ENDIF', 'END', 'CON', 'RED', 'EXT', 'HEAD', 'TAIL'] as const),
  ...(['TIME', 'INPUT', 'OUTPUT', 'LEVEL', 'RETURN'] as const),
];

export type TokenType = keyof typeof rules | (typeof KEYWORDS)[number];
export type Token = KitToken<TokenType>;

const lexer = lexerOf(rules);

export const isKeyword = (text: string): text is TokenType => (KEYWORDS as string[]).includes(text);

/** The tokens up to `$`, in upper case. An illegal character counts as a blank. */
export function tokenize(file: SourceFile, diagnostics: DiagnosticList): Token[] {
  const all = scan<TokenType>(lexer, file.span(0, file.text.length));
  const end = all.findIndex(({ type }) => type === 'dollar');
  const after = end < 0 ? undefined : all[end + 1];
  if (after) {
    diagnostics.warn('stray-text', after.span, 'the text after $ is not read', {
      hint: '$ ends the description; remove it, or make the rest a comment',
    });
  }
  return (end < 0 ? all : all.slice(0, end)).flatMap((token): Token[] => {
    const text = token.text.toUpperCase();
    if (token.type !== 'other') return [{ ...token, text, type: isKeyword(text) ? text : token.type }];
    diagnostics.warn('stray-text', token.span, `${printable(token.text)} is no character of DDL-P, and is ignored`, {
      hint: 'AND is *, OR is +, NOT is -, and a comment starts with "',
    });
    return [];
  });
}

/** Whether a text starts as a description does. */
export function looksLikeDdlp(text: string): boolean {
  return /^\s*(?:REGISTER|MEMORY|TERMINAL)[\s#]+[A-Z]/i.test(text.replace(/"[^"\r\n]*"?/g, ' '));
}
