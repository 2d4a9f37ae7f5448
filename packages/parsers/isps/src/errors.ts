import { failExpected, failNesting, type MeterWording, type Mismatch, quote } from '@decksmith/parser-kit';
import { DiagnosticError, fail, limits, listOf, type Span } from '@decksmith/source';
import { isKeyword, type Token } from './lexer.ts';

const FORMS = {
  expression: 'write a transfer as A = M[B]<0:3> + 1, and join actions with NEXT or a semicolon',
  head: 'write a declaration as A<0:7>, M[0:255]<0:7> or F(X<0:7>)<> := BEGIN ... END, with commas between them',
  mapping: 'write an overlay as F<0:7> := A<0:3>@B, with commas between declarations',
  selector: "write a selector as 3, 4:7, '1?0 or [1,4:7]",
};

const WORDS = {
  name: 'a name',
  number: 'a constant',
  product: 'an operator',
  rparen: ')',
  rbracket: ']',
  rangle: '>',
};

export function failForeign(token: Token): never {
  const hint =
    token.text === '|'
      ? 'quoted text needs a | at each end'
      : 'a comment starts with !, and operators such as AND and NOT are words';
  fail('syntax', token.span, `the character ${quote(token)} means nothing here`, { hint });
}

export function failSyntax(start: keyof typeof FORMS, { expected }: Mismatch, token: Token, before?: Token): never {
  const words = Object.entries(WORDS).flatMap(([type, word]) => (expected.has(type) ? [word] : []));
  if (expected.has('end')) words.push(start === 'expression' ? 'NEXT' : start === 'selector' ? ':=' : 'a comma');
  failExpected(listOf(words, 'or') || '<', token, hintFor(token, expected, before) ?? FORMS[start]);
}

function hintFor({ type, text }: Token, expected: ReadonlySet<string>, before?: Token): string | undefined {
  if (text === '_' && !expected.has('transfer')) return '_ is a transfer; join the words of a name with periods';
  if (/^S[LR][OI]$/.test(text)) return 'a shift is spelt with a digit: SL0, SL1, SR0 or SR1';
  if (/^(EQ|NE|[LG][TE])$/.test(text) || (type === 'rangle' && expected.has('relation')) || before?.text === '=')
    return type === 'transfer' || expected.has('relation') ? 'compare with EQL, NEQ, LSS, LEQ, GTR or GEQ' : undefined;
  if (expected.has('rangle') && expected.has('product'))
    return '< selects bits, as in A<0:3>; compare with LSS, LEQ, GTR or GEQ';
  if (isKeyword(text) && expected.has('name') && !expected.has('number')) return `${text} is reserved`;
  return undefined;
}

export const WORDING: MeterWording = {
  nests: 'expressions, actions, calls and definitions are',
  nestingHint: 'divide this into steps that follow each other',
  grows: 'the description grows by',
  growthHint: 'a procedure is copied for each set of REF parameters, and wide products and quotients are large',
};

export function failTooDeep(span: Span): never {
  failNesting(WORDING, span);
}

export function checkWidth(width: number, node: { readonly span: Span }): void {
  if (width > limits.width)
    fail('limit', node.span, `${quote(node)} has more than ${limits.width} bits`, { hint: 'divide it into several' });
}

/** Abandons a construct whose fault has been reported at another place. */
export function failQuietly(): never {
  throw new DiagnosticError([]);
}
