import type { MeterWording, Mismatch } from '@decksmith/parser-kit';
import { fail, limits, listOf, printable, type Span, textOf } from '@decksmith/source';
import { isKeyword, type Token } from './lexer.ts';

const WORDS = {
  THEN: 'THEN',
  ELSE: 'ELSE',
  ENDIF: 'ENDIF',
  DO: 'DO',
  ENDCASE: 'ENDCASE',
  RED: 'RED',
  caret: '^',
  semicolon: 'a semicolon',
  period: 'a period',
  equals: '=',
  delayed: '<-',
  comma: 'a comma',
  rparen: ')',
  rbracket: ']',
};

const CONDITIONALS = 'a conditional is IF S THEN A ELSE B ENDIF, CASE S DO A DO B ENDCASE, or ^S^ A; B.';

/** By the type of the token at fault. */
const SLIPS: Readonly<Record<string, string>> = {
  ...Object.fromEntries(['THEN', 'ELSE', 'ENDIF', 'DO', 'ENDCASE', 'semicolon'].map((type) => [type, CONDITIONALS])),
  equals: 'equality is written (=), and only an operation can store',
  delayed: 'only a facility can take a store; _ is the same as <-, and no part of a name',
  not: 'subtraction is written (-), and a complement within a larger operand needs parentheses',
  subtract: 'put the negated value in parentheses',
  compare: 'relations do not chain; write (A < B) * (B < C)',
  RED: 'a reduction is + RED, * RED, [+] RED or (+) RED, in front of its operand',
};

/** A piece of the deck, short enough for a message. */
export function quote({ span }: { readonly span: Span }): string {
  const text = printable(textOf(span)).replace(/ +/g, ' ').toUpperCase();
  return text.length > 40 ? `${text.slice(0, 37)}...` : text;
}

/**
 * @param end What follows the item's last token.
 * @param form An example of the item.
 */
export function failSyntax({ token, expected }: Mismatch, end: Token, form: string): never {
  const words = Object.entries(WORDS).flatMap(([type, word]) => (expected.has(type) ? [word] : []));
  const start = expected.has('TIME') ? 'an action' : expected.has('number') ? 'a value' : 'a name';
  const rest = [...words, ...(expected.has('end') && !expected.has('comma') ? ['a comma'] : [])];
  const other = expected.has('number') ? 'a device number' : expected.has('lbracket') ? '[' : '(';
  const wanted = expected.has('name') ? start : listOf(rest, 'or') || other;
  const isOpen = ['THEN', 'DO', 'ENDIF', 'ENDCASE', 'period'].some((type) => expected.has(type));
  const reserved =
    expected.has('name') && isKeyword(token.type) ? `${token.type} is a keyword, and no name` : undefined;
  const found = token.type === 'end' && end.span !== token.span ? 'the end of the file' : quote(token);
  fail('syntax', token.span, `expected ${wanted}, but found ${found}`, {
    hint: SLIPS[token.type] ?? reserved ?? (isOpen ? CONDITIONALS : `the form is ${form}`),
  });
}

export const TOO_MUCH: MeterWording = {
  nests: 'expressions, conditionals and references are',
  nestingHint: 'keep an inner value in a register, or spread the work over several states',
  grows: 'the description expands to',
  growthHint: 'a terminal is expanded at each use; store a value that is used often',
};

export function checkWidth(width: number, span: Span): void {
  if (width <= limits.width) return;
  fail('limit', span, `${quote({ span })} has more than ${limits.width} bits`, {
    hint: 'divide it, or keep it in a MEMORY of two dimensions',
  });
}
