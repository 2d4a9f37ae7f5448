import { type MeterWording, type Mismatch, quote } from '@decksmith/parser-kit';
import { fail, limits, listOf, plural, type Span } from '@decksmith/source';
import { lineOf, type Token } from './lexer.ts';

interface Located {
  readonly span: Span;
}

/** What a message calls a token that could have stood somewhere, in the order in which it lists them. */
const WANTED = {
  transfer: '<=',
  equals: '=',
  rparen: ')',
  rbracket: ']',
  rangle: '>',
  rbrace: '}',
  backslash: '\\',
  TO: 'TO',
  CONSTRUCT: 'CONSTRUCT',
  ROF: 'ROF',
  THEN: 'THEN',
  FI: 'FI',
  semicolon: 'a semicolon',
  end: 'a period',
};

/** By the text from the token at fault on. */
const SLIPS: readonly [RegExp, string][] = [
  [/^(<-|:=)/, 'a transfer is written <='],
  [/^->/, 'a branch is written =>'],
  [/^\*/, 'AND is &; a * gives rows their conditions, and needs parentheses within a larger expression'],
  [/^\|/, 'OR is +'],
  [/^-/, 'values have no arithmetic signs; use INC, DEC or ADD'],
  [/^'/, 'a complement is written ^A, and a comment stands between double quotes'],
  [/^[^ -~←→∧∨⊕¬⊤]/, 'names are made of ASCII letters and digits, and a comment stands between double quotes'],
];

const FORMS = {
  declaration: 'write a declaration such as MEMORY: A[8]; M<16>[0:7]; F.',
  operations: 'write operations such as A <= B & C; OUT = A; => (A[0], ^A[0])/(2, 5).',
  reset: 'write CONTROLRESET(1).',
  unitHead: 'write a head such as UNIT: SUM(X; Y).',
};

export function failSyntax(form: keyof typeof FORMS, mismatch: Mismatch, tokens: readonly Token[]): never {
  const { token, index, expected } = mismatch;
  const [before, here] = [tokens[index - 1], tokens[index]];
  if (here?.type === 'number' && before && expected.has('end') && lineOf(here) > lineOf(before)) failNoPeriod(before);
  const signs = Object.entries(WANTED).flatMap(([type, sign]) => (expected.has(type) ? [sign] : []));
  const operands = [...(expected.has('name') ? ['a name'] : []), ...(expected.has('number') ? ['a number'] : [])];
  const others = expected.has('slash') ? ['/'] : ['('];
  const wanted = [operands, signs, others].find(({ length }) => length > 0)!;
  const textFrom = ({ span }: Located): string => span.file.text.slice(span.start, span.start + 2);
  const slip = SLIPS.find(([start]) => [before, token].some((one) => one && start.test(textFrom(one))));
  fail('syntax', token.span, `expected ${listOf(wanted, 'or')}, but found ${(here && quote(token)) || 'the end'}`, {
    hint: slip?.[1] ?? FORMS[form],
  });
}

export function failNoPeriod(last: Token): never {
  fail('missing-period', last.span.file.span(last.span.end), 'a period is missing here', {
    hint: 'each declaration and each step ends with one',
  });
}

export const TOO_MUCH: MeterWording = {
  nests: 'this is',
  nestingHint: 'connect a part of it to a bus',
  grows: 'units, loops and rows add',
};

export function checkWidth(width: number, place: Located): void {
  if (width > limits.width) fail('limit', place.span, `${quote(place)} has more than ${limits.width} bits`);
}

export function failWidths(one: Located, width: number, other: Located, wanted: number): never {
  fail('width-mismatch', one.span, `${quote(one)} has ${plural(width, 'bit')}, but ${quote(other)} has ${wanted}`, {
    hint: `take some bits of the wider, or put ${Math.abs(width - wanted)}$0 and a comma in front of the narrower`,
  });
}

export function failTwice(name: Token, first: Located, what = name.text): never {
  fail('duplicate-name', name.span, `${what} is given twice`, {
    related: [{ span: first.span, message: 'the first' }],
    hint: 'remove or rename one of them',
  });
}
