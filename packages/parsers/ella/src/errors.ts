import { type MeterWording, type Mismatch, quote } from '@decksmith/parser-kit';
import { DiagnosticError, fail, listOf } from '@decksmith/source';
import { isKeyword, type Token } from './lexer.ts';

const WORDS = {
  name: 'a name',
  number: '1 or 2',
  IN: 'IN',
  REC: 'REC',
  MATCHES: 'MATCHES',
  THEN: 'THEN',
  ELSE: 'ELSE',
  equals: '=',
  colon: ':',
  comma: 'a comma',
  lparen: '(',
  rparen: ')',
  rbracket: ']',
  end: 'the end',
};

const FORMS: Readonly<Record<string, string>> = {
  TYPE: 'write TYPE bit = hi | lo IN, or TYPE two = bit * bit IN',
  INPUT: 'write INPUT inp : bit * bit IN',
  LET: 'write LET x = value IN, or LET INIT ?bit REC x = value IN',
};

const WIRING = 'name a value with LET, and feed it back with LET INIT ?type REC';
const COPIES = 'write out each copy';

/** What only full ELLA has, by a word or a sign of it: its name, and what to write instead. */
const FULL_ELLA = new Map<string, readonly [string, string]>([
  ['FN', ['a function (FN)', 'a program is one expression of one INPUT; write the body in place of each call']],
  ['MAC', ['a macro (MAC)', COPIES]],
  ['NEW', ['a NEW type', 'write TYPE bit = hi | lo IN']],
  ['CASE', ['a CASE expression', 'write IF x MATCHES chooser THEN a ELSE b for each branch']],
  ['BEGIN', ['a BEGIN block', WIRING]],
  ['SEQ', ['a sequence (SEQ)', 'keep state in a DELAY']],
  ['VAR', ['a variable (VAR)', 'keep state in a DELAY']],
  [':=', ['an assignment', 'keep state in a DELAY']],
  ['MAKE', ['an instance (MAKE)', WIRING]],
  ['JOIN', ['a connection (JOIN)', WIRING]],
  ['OUTPUT', ['an OUTPUT clause', 'the last expression is the result']],
  ['FOR', ['a replicator (FOR)', COPIES]],
  ['INT', ['an integer declaration (INT)', COPIES]],
  ['CONST', ['a constant declaration (CONST)', 'name the value with LET']],
  ['RAM', ['a RAM', 'keep each word in a DELAY']],
  ['..', ['an integer range', 'enumerate the values, or use a tuple of bits']],
  ['&', ['an associated type', 'use a pair of the tag and its value']],
  ['->', ['a function type', 'a value is a constructor or a pair']],
]);

function failFull({ span }: Pick<Token, 'span'>, [construct, hint]: readonly [string, string]): never {
  fail('unsupported', span, `${construct} is full ELLA, and this reads only picoELLA`, { hint });
}

function refuseFullElla({ token, index, expected }: Mismatch, tokens: readonly Token[]): void {
  const [before, after] = [tokens[index - 1], tokens[index + 1]];
  for (const near of [before, token]) {
    const construct = near && FULL_ELLA.get(near.text);
    if (construct) failFull(near, construct);
  }
  if (token.type === 'lbracket' && expected.has('name'))
    failFull(token, ['a row', 'nest pairs, as in bit * (bit * bit)']);
  if (token.type === 'number' && before?.type === 'comma' && after?.type === 'rparen')
    failFull(token, ['a DELAY with a length', 'write DELAY (first value, input), which lasts one cycle']);
  if (
    token.type === 'lparen' &&
    before?.type === 'name' &&
    expected.has('lbracket') &&
    !isKeyword(before.text.toUpperCase())
  )
    failFull(before, [`a call of the function ${before.text}`, 'write its body in its place']);
}

export function failSyntax(mismatch: Mismatch, tokens: readonly Token[]): never {
  refuseFullElla(mismatch, tokens);
  const { token, index, expected } = mismatch;
  const words = Object.entries(WORDS).flatMap(([type, word]) => (expected.has(type) ? [word] : []));
  const wanted = expected.has('DELAY') ? 'an expression' : listOf(words, 'or');
  fail('syntax', token.span, `expected ${wanted}, but found ${token.type === 'end' ? 'the end' : quote(token)}`, {
    hint: hintFor(mismatch, tokens[index - 1]) ?? FORMS[tokens[0]?.type ?? ''],
  });
}

function hintFor({ token, expected }: Mismatch, before: Token | undefined): string | undefined {
  const { type, text } = token;
  if ([token, before].some((near) => near?.type === 'name' && isKeyword(near.text.toUpperCase())))
    return 'write all keywords in capitals';
  if (text === '#') return 'a comment ends with another #';
  if (type === 'comma' && expected.has('rparen')) return 'a tuple has two parts; nest them, as in (a, (b, c))';
  if (type === 'question' && expected.has('name')) return 'nothing can test for an undefined value';
  if (type === 'REC') return 'write LET INIT ?type REC name = value IN';
  if (type === 'TYPE' || type === 'INPUT') return 'the types come first, then the one INPUT; each ends with IN';
  if (type === 'number' && expected.has('name')) return 'there are no numbers; a name starts with a letter';
  if (expected.has('ELSE')) return 'every IF has an ELSE';
  if (expected.has('MATCHES') || expected.has('THEN')) return 'write IF value MATCHES chooser THEN a ELSE b';
  if (expected.has('end')) return 'a program ends with its one result';
  return undefined;
}

export const TOO_MUCH: MeterWording = {
  nests: 'expressions, choosers and tuples are',
  nestingHint: 'name an inner part with LET, and balance long tuples',
  grows: 'the program expands to',
  growthHint:
    'each leaf of a tuple is a signal, and a loop without a DELAY is built once for each signal that it feeds back',
};

/** Abandons a construct whose fault has been reported at another place. */
export function failQuietly(): never {
  throw new DiagnosticError([]);
}
