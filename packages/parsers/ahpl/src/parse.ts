import { failNesting, Grammar, spanOf } from '@decksmith/parser-kit';
import { fail, limits, type Span } from '@decksmith/source';
import { failSyntax, TOO_MUCH } from './errors.ts';
import compiled from './generated/grammar.ts';
import { type Keyword, phraseAt, type Token, type TokenType } from './lexer.ts';
import type { Branch, Declarator, Operation, UnitHead } from './syntax.ts';

interface Results {
  declaration: Declarator[];
  operations: Operation[];
  reset: Branch;
  unitHead: UnitHead;
}

/** The parser keeps some kilobytes for each token. */
const MOST_TOKENS = 100_000;
const OPENERS = new Set<TokenType>(['lparen', 'FOR', 'IF']);
const CLOSERS = new Set<TokenType>(['rparen', 'ROF', 'FI']);
const PREFIXES = new Set<TokenType>(['not', 'allAnd', 'allOr', 'allXor']);

const grammar = new Grammar<Results>(compiled);

export function parse<Start extends keyof Results>(start: Start, tokens: readonly Token[], end: Span): Results[Start] {
  if (tokens.length > MOST_TOKENS)
    fail('limit', tokens[MOST_TOKENS]!.span, `a statement has more than ${MOST_TOKENS} names, numbers and signs`);
  let [depth, prefixes] = [0, 0];
  for (const { type, span } of tokens) {
    depth += +OPENERS.has(type) - +CLOSERS.has(type);
    prefixes = PREFIXES.has(type) ? prefixes + 1 : 0;
    if (depth + prefixes > limits.nesting) failNesting(TOO_MUCH, span);
  }
  const outcome = grammar.parse(start, tokens, end);
  return 'result' in outcome ? outcome.result : failSyntax(start, outcome.mismatch, tokens);
}

/** Words of later or of informal AHPL that stand as an operation. */
const REFUSED = new Map([
  ['WAIT', 'to wait, let the step branch to itself: 3 => (^READY)/(3).'],
  ['DELAY', 'a step with no operations takes one clock period, and a one-shot counts several'],
  ['DIVERGE', 'a branch to several steps starts them all: => (2, 5).'],
  ['CONVERGE', 'let each path set a flip-flop, and let one step wait for them all'],
]);

/** The operations of a step. A branch or a DEAD END needs no semicolon in front. */
export function parseOperations(tokens: readonly Token[], end: Span): Operation[] {
  const marked: Token[] = [];
  for (let at = 0; at < tokens.length; at++) {
    let token = tokens[at]!;
    const isFirst = (marked.at(-1)?.type ?? 'semicolon') === 'semicolon';
    const words = phraseAt(tokens, at, 'DEAD END', 'NULL');
    const isLast = (length: number): boolean => /^(semicolon|branch)$/.test(tokens[at + length]?.type ?? 'semicolon');
    if (words > 0 && isLast(words) && (isFirst || words === 2)) {
      token = {
        ...token,
        type: token.text === 'NULL' ? 'NULL' : 'deadEnd',
        span: spanOf(tokens.slice(at, at + words)),
      };
      at += words - 1;
    }
    const hint = isFirst ? REFUSED.get(token.text) : undefined;
    if (hint && (isLast(1) || /^(lparen|name|number)$/.test(tokens[at + 1]!.type)))
      fail('unsupported', token.span, `${token.text} is not supported`, { hint });
    if (!isFirst && (token.type === 'branch' || token.type === 'deadEnd')) marked.push({ ...token, type: 'semicolon' });
    marked.push(token);
  }
  return parse('operations', marked, end);
}

/** The connections of a unit, with the words of FOR and IF. */
export function parseConnections(tokens: readonly Token[], end: Span): Operation[] {
  let isInHead = false;
  const marked = tokens.map((token): Token => {
    if (token.text === 'FOR' || token.text === 'CONSTRUCT') isInHead = token.text === 'FOR';
    const isKeyword = (isInHead ? /^(FOR|TO|STEP)$/ : /^(CONSTRUCT|ROF|IF|THEN|ELSE|FI)$/).test(token.text);
    return isKeyword ? { ...token, type: token.text as Keyword } : token;
  });
  return parse('operations', marked, end);
}
