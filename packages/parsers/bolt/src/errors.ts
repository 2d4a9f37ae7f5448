import { failExpected, type Mismatch } from '@decksmith/parser-kit';

export const FORMS = {
  heading: 'write MODULE outputs .NAME inputs;',
  invocation: "write outputs .NAME inputs; or outputs .NAME inputs (STR='RR');",
  module: 'write MODULE outputs .NAME inputs; BEGIN invocations END;',
};

const HINTS: Readonly<Record<string, string>> = {
  other: 'a node is a letter, then letters, digits and underscores; a comment stands between /* and */',
  number: 'a node starts with a letter; for a constant, write VDD or VSS',
};

export function failSyntax(start: 'heading' | 'invocation', { token, expected }: Mismatch): never {
  if (token.type === 'type' && expected.has('end'))
    failExpected('a node or a semicolon', token, 'a statement has one .NAME; is the semicolon before it missing?');
  failExpected(wantedOf(expected), token, HINTS[token.type] ?? FORMS[start]);
}

function wantedOf(expected: ReadonlySet<string>): string {
  if (expected.has('type')) return "a node, or a period and a module's name";
  if (expected.has('end')) return expected.has('name') ? 'a node or a semicolon' : 'a semicolon';
  if (expected.has('equals')) return '=';
  if (expected.has('string')) return 'a value';
  return expected.has('rparen') ? ')' : 'a name';
}
