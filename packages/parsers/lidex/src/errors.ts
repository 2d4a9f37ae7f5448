import { failExpected, type MeterWording, type Mismatch, quote } from '@decksmith/parser-kit';
import { DiagnosticError, fail, limits, listOf, type Span } from '@decksmith/source';
import { isKeyword, type Token } from './lexer.ts';
import type { Start } from './parse.ts';

const FORMS: Readonly<Record<Start, string>> = {
  moduleHead: 'write module NAME(a, b); with the carriers that others may connect to, or module NAME();',
  unitHead: 'write unit NAME(a|0:7|, b)|0:7|; with one parameter at least',
  constant: 'write const a = 1, b = $FF end;',
  systemConstant: 'write const a = 1, MODULE.b = $FF end;',
  instance: 'write mod a of MODULE, b(0:3) of MODULE;',
  carrier: 'write carriers as a, b|0:7|, m(0:15)|0:7|',
  synonym: 'write alias op|0:3| = ir|4:7| end;',
  connection: 'write a = m.b, or for i : 1 to 3 do begin m(i - 1).b = m(i).c end',
  initialization: 'write initialize a := 1, m(0) := $FF end;',
  cycle: 'write behavior (cycle 4)',
  step: 'write a step as LABEL: register := 1, bus = 2, (-> LABEL)[a == b]',
};

const WORDS = {
  name: 'a name',
  number: 'a number',
  times: 'an operator',
  becomes: ':=',
  equals: '=',
  colon: 'a colon',
  comma: 'a comma',
  rparen: ')',
  lbracket: '[',
  rbracket: ']',
  OF: 'of',
  TO: 'to',
  DO: 'do',
  BEGIN: 'begin',
  END: 'end',
  CYCLE: 'cycle',
};

export const TOO_MUCH: MeterWording = {
  nests: 'operators, conditions, units and modules are',
  nestingHint: 'group a long series of operators with parentheses, or compute a part in an earlier step',
  grows: 'the system expands to',
  growthHint: 'each instance, each element of an array and each call of a unit is a copy; use fewer',
};

export function failSyntax(start: Start, { token, index, expected }: Mismatch, tokens: readonly Token[]): never {
  const words = Object.entries(WORDS).flatMap(([type, word]) => (expected.has(type) ? [word] : []));
  const fallback = expected.has('end') ? 'a comma or a semicolon' : expected.has('bar') ? '|' : '(';
  const hint = hintFor(token, expected, tokens[index - 1]) ?? (start === 'step' && stepHint(token, index, expected));
  failExpected(listOf(words, 'or') || fallback, token, hint || FORMS[start]);
}

/** For what is wrong wherever it stands. */
export function strayHint({ type, span }: Mismatch['token']): string | undefined {
  if (/^(?:\/[*/]|\(\*|--)/.test(span.file.text.slice(span.start, span.start + 2))) return 'LIDEX has no comments';
  if (type === 'other') return 'LIDEX has no such sign, and no comments';
  return type === 'string' ? 'no construct of LIDEX takes a string, and it has no comments' : undefined;
}

function hintFor(token: Mismatch['token'], expected: ReadonlySet<string>, before?: Token): string | undefined {
  const { type, text } = token;
  if (isKeyword(text) && expected.has('name')) return `${text.toLowerCase()} is a keyword, and cannot be a name`;
  if (type === 'relation' && expected.has('times')) return 'comparisons do not chain; put each in parentheses';
  if (type === 'equals' && expected.has('relation')) return 'compare with ==';
  if (type === 'sign' && expected.has('NOT')) return 'a sign stands only at the start of a sum; add parentheses';
  if (type === 'lbracket' && before?.type === 'name')
    return 'write bits as a|0:3|, an element as m(i), and a condition as (COMMANDS)[c]';
  return strayHint(token);
}

function stepHint({ type }: Mismatch['token'], index: number, expected: ReadonlySet<string>): string | undefined {
  if (index < 2 && expected.has('colon'))
    return 'a step starts with a colon, even if it has no label; join the commands of one step with commas';
  if (type === 'colon' || (type === 'name' && expected.has('end')))
    return 'put a semicolon between steps, and a comma between commands';
  return undefined;
}

export function failTwice(name: Token, earlier: Token): never {
  fail('duplicate-name', name.span, `${name.text} is declared twice`, {
    related: [{ span: earlier.span, message: 'the other declaration' }],
    hint: 'give one of them another name; upper and lower case are the same',
  });
}

export function checkWidth(width: number, place: { readonly span: Span }): void {
  if (width <= limits.width) return;
  fail('limit', place.span, `${quote(place)} needs more than ${limits.width} bits`, {
    hint: 'use narrower carriers, or fewer bits of the count of a shift',
  });
}

/** Abandons a construct whose fault has been reported at another place. */
export function failQuietly(): never {
  throw new DiagnosticError([]);
}
