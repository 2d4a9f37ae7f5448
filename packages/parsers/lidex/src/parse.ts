import { checkDepth, failNesting, Grammar } from '@decksmith/parser-kit';
import { fail, limits, type Span } from '@decksmith/source';
import { failSyntax, TOO_MUCH } from './errors.ts';
import compiled from './generated/grammar.ts';
import type { Token, TokenType } from './lexer.ts';
import {
  childrenOf,
  type Command,
  type Connection,
  type Constant,
  type Declarator,
  type Element,
  type Expression,
  type Initialization,
  type ModuleHead,
  type Step,
  type Synonym,
  type UnitHead,
} from './syntax.ts';

export interface Results {
  moduleHead: ModuleHead;
  unitHead: UnitHead;
  constant: Constant;
  systemConstant: Constant;
  instance: Element;
  carrier: Declarator;
  synonym: Synonym;
  connection: Connection;
  initialization: Initialization;
  cycle: Token;
  step: Step;
}

export type Start = keyof Results;

/** The parser keeps some kilobytes for each token. */
const MOST_TOKENS = 100_000;
const NESTING: Partial<Record<TokenType, number>> = { lparen: 1, BEGIN: 1, rparen: -1, END: -1 };

const grammar = new Grammar<Results>(compiled);

/** @param end The place of what follows the tokens. */
export function parse<Name extends Start>(start: Name, tokens: readonly Token[], end: Span): Results[Name] {
  if (tokens.length > MOST_TOKENS) {
    fail('limit', tokens[MOST_TOKENS]!.span, `the statement has more than ${MOST_TOKENS} names, numbers and signs`, {
      hint: 'divide it into several',
    });
  }
  let [depth, prefixes] = [0, 0];
  for (const { type, span } of tokens) {
    depth += NESTING[type] ?? 0;
    prefixes = type === 'NOT' ? prefixes + 1 : 0;
    if (depth + prefixes > limits.nesting) failNesting(TOO_MUCH, span);
  }
  const outcome = grammar.parse(start, tokens, end);
  if ('mismatch' in outcome) failSyntax(start, outcome.mismatch, tokens);
  if (start === 'step') checkDepth<Command | Expression>(TOO_MUCH, (outcome.result as Step).commands, childrenOf);
  return outcome.result;
}
