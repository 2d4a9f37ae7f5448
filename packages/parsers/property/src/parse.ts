import { Grammar } from '@decksmith/parser-kit';
import { fail, type Span, textOf } from '@decksmith/source';
import { failSyntax } from './errors.ts';
import compiled from './generated/grammar.ts';
import { tokenize } from './lexer.ts';
import type { Node } from './syntax.ts';

/** The parser keeps some kilobytes for each token. */
const MOST_TOKENS = 100_000;

const grammar = new Grammar<{ property: Node }>(compiled);

export function parse(text: Span): Node {
  const tokens = tokenize(text);
  if (tokens.length > MOST_TOKENS) {
    fail('limit', tokens[MOST_TOKENS]!.span, `the property has more than ${MOST_TOKENS} names, numbers and signs`, {
      hint: 'divide it into several',
    });
  }
  const outcome = grammar.parse('property', tokens, text.file.span(text.start + textOf(text).trimEnd().length));
  return 'result' in outcome ? outcome.result : failSyntax(outcome.mismatch, tokens[outcome.mismatch.index - 1]);
}
