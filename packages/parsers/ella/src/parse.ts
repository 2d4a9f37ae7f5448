import { Grammar } from '@decksmith/parser-kit';
import { type DiagnosticList, fail, type SourceFile } from '@decksmith/source';
import { failSyntax } from './errors.ts';
import compiled from './generated/grammar.ts';
import { type Token, tokenize } from './lexer.ts';
import type { Statement } from './syntax.ts';

/** The parser keeps some kilobytes for each token. */
const MOST_TOKENS = 200_000;

const grammar = new Grammar<{ statement: Statement }>(compiled);

/** The outermost declarations, and then the result. */
export function parseProgram(file: SourceFile, diagnostics: DiagnosticList): Statement[] {
  return divided(tokenize(file)).map(
    (tokens) => diagnostics.attempt(() => parse(tokens)) ?? { kind: 'lost', names: tokens.map(({ text }) => text) },
  );
}

function divided(tokens: readonly Token[]): Token[][] {
  const statements: Token[][] = [];
  let open = 0;
  let current: Token[] | undefined;
  for (const token of tokens) {
    if (!current || token.type === 'TYPE' || token.type === 'INPUT') {
      statements.push((current = []));
      open = 0;
    }
    current.push(token);
    if (opens(token)) open++;
    if (token.type === 'IN' && --open === 0 && opens(current[0]!)) current = undefined;
  }
  return statements;
}

const opens = ({ type }: Token): boolean => type === 'TYPE' || type === 'INPUT' || type === 'LET';

function parse(tokens: readonly Token[]): Statement {
  if (tokens.length > MOST_TOKENS) {
    fail('limit', tokens[MOST_TOKENS]!.span, `the expression has more than ${MOST_TOKENS} names and signs`, {
      hint: 'move some of it to a LET of the outermost level',
    });
  }
  const { file, end } = tokens.at(-1)!.span;
  const outcome = grammar.parse('statement', tokens, file.span(end));
  return 'result' in outcome ? outcome.result : failSyntax(outcome.mismatch, tokens);
}
