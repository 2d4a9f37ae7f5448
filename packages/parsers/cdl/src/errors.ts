import { type MeterWording, type Mismatch, quote } from '@decksmith/parser-kit';
import { DiagnosticError, fail, limits, listOf, type Span } from '@decksmith/source';
import type { Token } from './lexer.ts';
import type { Start } from './parse.ts';

const FORMS: Readonly<Record<Start, string>> = {
  declaration: 'write a declaration as REGISTER,A(1-8),B or TERMINAL,T=A(1)*B',
  blocks: 'write a block as BLOCK,NAME(A=B,C=0)',
  labelled: 'write a statement as /LABEL/A=B,IF(A.EQ.0)THEN(C=1)ELSE(C=0),DO/BLOCK',
  heading: 'write *OPERATOR,X(1-4).NAME. or *OPERATOR,X(1-4).NAME.Y(1-4)',
  output: 'write *OUTPUT CLOCK(1,1)=A,B,M(7)',
  switch: 'write *SWITCH 1,NAME=POSITION, with a card for each operation',
  load: 'write data as A=5,M(0-2)=1,2,3 or M(10-)=4,5',
  sim: 'write *SIM 400,3: the most label cycles, and the most in a row with the same true labels',
  reset: 'write *RESET and any of OUTPUT, SWITCH, CLOCK and CYCLE, with commas between them',
};

const WORDS = {
  name: 'a name',
  number: 'a number',
  or: 'an operator',
  postfix: 'an operator',
  THEN: 'THEN',
  equals: '=',
  comma: 'a comma',
  slash: '/',
  rparen: ')',
  end: 'the end',
};

export function failSyntax(start: Start, { token, index, expected }: Mismatch, tokens: readonly Token[]): never {
  const words = Object.entries(WORDS).flatMap(([type, word]) => (expected.has(type) ? [word] : []));
  const wanted = listOf([...new Set(words)], 'or') || '(';
  const found = token.type === 'end' ? 'the end' : quote(token);
  fail('syntax', token.span, `expected ${wanted}, but found ${found}`, {
    hint: hintFor(token, expected, tokens[index - 1]) ?? FORMS[start],
  });
}

function hintFor({ type, text }: Mismatch['token'], expected: ReadonlySet<string>, before?: Token): string | undefined {
  if (type === 'compare' && expected.has('or')) return 'comparisons do not chain; add parentheses';
  if (type === 'equals' && expected.has('rparen') && expected.has('or'))
    return 'compare with .EQ., and put a comma between microstatements';
  if (text === '.') return 'an operator has a period on each side, as in A.ADD.B';
  if (text.startsWith('CALL')) return 'CALL is reserved; a block is called with DO/NAME';
  if (type === 'IF' && expected.has('number')) return 'put a conditional operand in parentheses';
  if (type === 'ELSE' && before?.type === 'comma') return 'ELSE follows THEN(...) with no comma';
  if (/^[A-Z]/.test(text) && type !== 'name' && expected.has('name'))
    return 'IF, THEN, ELSE, DO, CALL, RETURN and END are reserved, and only four characters of a name count';
  if (type === 'number' && expected.has('name')) return 'a name starts with a letter';
  if (type === 'end' && expected.has('rparen')) return 'a parenthesis is not closed';
  return undefined;
}

export const TOO_MUCH: MeterWording = {
  nests: 'expressions, conditions, blocks and operators are',
  nestingHint: 'give an inner part a terminal of its own',
  grows: 'the deck expands to',
  growthHint: 'each DO and each use of an operator is a copy; compute a value once, in a terminal',
};

export function checkWidth(width: number, node: { readonly span: Span }): void {
  if (width > limits.width)
    fail('limit', node.span, `${quote(node)} has more than ${limits.width} bits`, { hint: 'divide it into several' });
}

/** Abandons a construct whose fault has been reported at another place. */
export function failQuietly(): never {
  throw new DiagnosticError([]);
}
