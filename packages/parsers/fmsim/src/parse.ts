/** FORTH has no separators, so a statement is found by its one leading word, and ends where the grammar can take no more. */
import { Grammar, spanOf } from '@decksmith/parser-kit';
import { type DiagnosticList, fail } from '@decksmith/source';
import { failForth, failSyntax, quote } from './errors.ts';
import compiled from './generated/grammar.ts';
import type { Token } from './lexer.ts';
import type { Deck, Definition, Microinstruction, Operation, Program, Statement } from './syntax.ts';
import { isHead, type WordType } from './words.ts';

interface Results {
  statement: Statement;
  instruction: Omit<Microinstruction, 'span'>;
  ending: Token[];
  body: Operation[];
}

/** The parser keeps some kilobytes for each word. */
const MOST_WORDS = 100_000;

const grammar = new Grammar<Results>(compiled);

function attempt<Start extends keyof Results>(start: Start, tokens: readonly Token[], after: Token) {
  if (tokens.length > MOST_WORDS)
    fail('limit', tokens[MOST_WORDS]!.span, `the statement has more than ${MOST_WORDS} words`, {
      hint: 'divide it into several',
    });
  return grammar.parse(start, tokens, { ...after.span, start: after.span.end });
}

function parse<Start extends keyof Results>(start: Start, tokens: readonly Token[], last: Token): Results[Start] {
  const outcome = attempt(start, tokens, last);
  return 'result' in outcome ? outcome.result : failSyntax(outcome.mismatch, 'lbracket');
}

export const parseBody = ({ name, body }: Definition): Operation[] => parse('body', body, body.at(-1) ?? name);

const endsInstruction = ({ type }: Token): boolean => type === 'jump' || type === 'onward';

export function parseDeck(tokens: readonly Token[], diagnostics: DiagnosticList): Deck {
  const deck = { statements: [] as Statement[], definitions: [] as Definition[], programs: [] as Program[] };
  const startsDefinition = (at: number): boolean =>
    tokens[at]?.type === 'colon' || (tokens[at]?.type === 'group' && tokens[at + 1]?.type === 'colon');
  const seek = (from: number, isFound: (token: Token, at: number) => boolean): number => {
    let at = from;
    while (at < tokens.length && !isFound(tokens[at]!, at)) at++;
    return at;
  };
  const nextHead = (from: number): number => seek(from, ({ type }, at) => isHead(type) || startsDefinition(at));

  for (let at = 0; at < tokens.length;) {
    const head = nextHead(at);
    const isStatement = head < tokens.length && !startsDefinition(head);
    const start = isStatement ? startOfOperands(tokens, at, head) : head;
    const stray = tokens.slice(at, start);
    if (stray.length) diagnostics.attempt(() => failForth(stray.find(({ type }) => type === 'name') ?? stray[0]!));
    if (isStatement) {
      const next = nextHead(head + 1);
      const read = diagnostics.attempt(() => readStatement(tokens.slice(start, next), tokens[head]!));
      if (read) deck.statements.push(read.statement);
      at = read ? start + read.length : startOfOperands(tokens, head + 1, next);
    } else if (head < tokens.length) {
      const isGroup = tokens[head]!.type === 'group';
      const colon = head + +isGroup;
      const end = seek(colon + 1, ({ type }, index) => type === 'semicolon' || startsDefinition(index));
      const [name, ...body] = tokens.slice(colon + 1, end);
      const closing = tokens[end]?.type === 'semicolon' ? tokens[end] : undefined;
      const { span } = name ?? tokens[colon]!;
      if (name?.type !== 'name')
        diagnostics.error('syntax', span, 'expected a new name after the colon', {
          hint: 'write : NAME, the microcode, and ;',
        });
      else if (!closing)
        diagnostics.error('syntax', span, `the definition of ${quote(name)} is not closed`, {
          hint: 'end it with ; between blanks',
        });
      else if (!isGroup && body.some(endsInstruction))
        deck.programs.push(readProgram(name, body, closing, diagnostics));
      else deck.definitions.push({ name, isGroup, body });
      at = end + +!!closing;
    } else break;
  }
  return deck;
}

/** The most operands that stand before each word. */
const BEFORE: Readonly<Partial<Record<Token['type'], number>>> = {
  ...{ device: 1, sized: 2, labels: 1, size: 1, vectors: 1 },
  ...{ write: 2, store: 4, screen: 1, fetch: 2, breakpoint: 1 },
};

function startOfOperands(tokens: readonly Token[], from: number, head: number): number {
  const type = tokens[head]?.type ?? 'name';
  const least = Math.max(from, head - (BEFORE[type] ?? 0));
  let start = head;
  if (start > least && (type === 'store' || type === 'fetch')) start--;
  while (
    start > least &&
    (tokens[start - 1]!.type === 'state' || (tokens[start - 1]!.type === 'number' && type !== 'device'))
  )
    start--;
  return start;
}

function readStatement(tokens: readonly Token[], head: Token): { statement: Statement; length: number } {
  const outcome = attempt('statement', tokens, tokens.at(-1)!);
  if ('result' in outcome) return { statement: outcome.result, length: tokens.length };
  const { mismatch } = outcome;
  if (mismatch.expected.has('end')) return readStatement(tokens.slice(0, mismatch.index), head);
  const lacksNumber = mismatch.token === head;
  return failSyntax(lacksNumber ? { ...mismatch, expected: new Set(['number']) } : mismatch, head.type as WordType);
}

function readProgram(name: Token, body: readonly Token[], closing: Token, diagnostics: DiagnosticList): Program {
  const instructions: Microinstruction[] = [];
  let start = 0;
  body.forEach((token, at) => {
    if (!endsInstruction(token)) return;
    const hasLabel = token.type === 'jump' && ['name', 'number'].includes(body[at + 1]?.type ?? '');
    const words = body.slice(start, (start = at + 1 + +hasLabel));
    const read = diagnostics.attempt(() => parse('instruction', words, words.at(-1)!));
    if (read) instructions.push({ ...read, span: spanOf(words.slice(3 * read.labels.length)) });
  });
  const rest = body.slice(start);
  const endLabels = diagnostics.attempt(() => {
    const outcome = attempt('ending', rest, closing);
    return 'result' in outcome ? outcome.result : parse('instruction', rest, rest.at(-1)!).labels;
  });
  return { name, instructions, endLabels: endLabels ?? [], end: closing.span };
}
