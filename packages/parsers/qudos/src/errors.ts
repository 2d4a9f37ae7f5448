import { type MeterWording, type Mismatch, quote } from '@decksmith/parser-kit';
import { didYouMean, DiagnosticError, fail, listOf, type Span } from '@decksmith/source';
import { isKeyword, type Token } from './lexer.ts';

export const FORMS = {
  heading: 'write a heading as DEF NAME (a, d[0..3]: IN; q: IO);',
  locals: 'write local signals as s, t[0..3]: IO; and then BEGIN',
  instance: 'write an instance as Label := NAME (a, d[0..3], q);',
};

const WORDS = {
  DEF: 'DEF',
  name: 'a name',
  number: 'a number',
  IN: 'IN',
  IO: 'IO',
  becomes: ':=',
  dots: '..',
  dash: '-',
  comma: 'a comma',
  colon: ':',
  semicolon: ';',
  lparen: '(',
  rparen: ')',
  rbracket: ']',
};

export function failSyntax(start: keyof typeof FORMS, { token, expected }: Mismatch, next: Token | undefined): never {
  const words = Object.entries(WORDS).flatMap(([type, word]) => (expected.has(type) ? [word] : []));
  const found = token.type !== 'end' ? quote(token) : next ? quote(next) : 'the end';
  const hint = isKeyword(token.text.toUpperCase())
    ? 'DEF, BEGIN, END, IN and IO are keywords, and are written in capitals'
    : expected.has('IO')
      ? 'an input is IN, and what the module drives is IO'
      : FORMS[start];
  fail('syntax', token.span, `expected ${listOf(words, 'or')}, but found ${found}`, { hint });
}

export function hintAmong(name: string, known: readonly string[]): string | undefined {
  const alike = known.find((other) => other.toUpperCase() === name.toUpperCase());
  return alike ? `case counts; did you mean ${alike}?` : didYouMean(name, known);
}

export function failTwice(what: string, span: Span, first: Span): never {
  fail('duplicate-name', span, `${what} is declared twice`, {
    related: [{ span: first, message: 'it is first declared here' }],
    hint: 'rename one of them',
  });
}

export const TOO_MUCH: MeterWording = {
  nests: 'modules are',
  nestingHint: 'flatten some of them',
  grows: 'the design expands to',
  growthHint: 'each instance is a copy of its module; choose a smaller one with --top',
};

/** Abandons a construct whose fault has been reported at another place. */
export function failQuietly(): never {
  throw new DiagnosticError([]);
}
