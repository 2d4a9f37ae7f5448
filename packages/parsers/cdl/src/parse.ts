import { checkDepth, Grammar } from '@decksmith/parser-kit';
import { type DiagnosticList, fail, type Span } from '@decksmith/source';
import type { Punched } from './cards.ts';
import { failSyntax, TOO_MUCH } from './errors.ts';
import compiled from './generated/grammar.ts';
import { keyOf, tokenize } from './lexer.ts';
import { type DeviceType, statementText, type Unit } from './outline.ts';
import {
  childrenOf,
  type Datum,
  type Heading,
  type Item,
  type Labelled,
  type Node,
  type Numeral,
  type Reference,
} from './syntax.ts';

export interface Results {
  declaration: Item[];
  blocks: Item[];
  labelled: Labelled;
  heading: Heading;
  output: { when: Reference; list: Reference[] };
  switch: { cycle: Numeral; target: Reference; position: Node };
  load: Datum[];
  sim: { cycles: Numeral; repeats: Numeral | undefined };
  reset: Reference[];
}

export type Start = keyof Results;

/** The parser keeps some kilobytes for each token. */
const MOST_TOKENS = 100_000;

const grammar = new Grammar<Results>(compiled);

export function parse<Name extends Start>(start: Name, punched: Punched): Results[Name] {
  const tokens = tokenize(punched);
  if (tokens.length > MOST_TOKENS) {
    fail('limit', tokens[MOST_TOKENS]!.span, `the statement has more than ${MOST_TOKENS} names, numbers and signs`, {
      hint: 'divide it into several',
    });
  }
  const outcome = grammar.parse(start, tokens, { ...punched.span, start: punched.span.end });
  return 'result' in outcome ? outcome.result : failSyntax(start, outcome.mismatch, tokens);
}

export interface Declared extends Item {
  readonly type: DeviceType;
}

export interface Body {
  readonly items: readonly Declared[];
  readonly statements: readonly Labelled[];
  /** The names in declarations that could not be read. Their uses are no further errors. */
  readonly lost: ReadonlySet<string>;
  /** Every statement could be read. */
  readonly isWhole: boolean;
  readonly span: Span;
}

export function parseBody(unit: Unit, diagnostics: DiagnosticList): Body {
  const items: Declared[] = [];
  const statements: Labelled[] = [];
  const lost = new Set<string>();
  let isWhole = true;
  for (const { type, cards } of unit.statements) {
    const text = statementText(cards);
    const isRead = diagnostics.attempt(() => {
      if (type === 'unknown') return false;
      if (type === 'label') {
        const statement = parse('labelled', text);
        checkDepth(TOO_MUCH, [...statement.body, ...(statement.label ? [statement.label] : [])], childrenOf);
        return statements.push(statement);
      }
      const declared = parse(type === 'block' ? 'blocks' : 'declaration', text);
      checkDepth(
        TOO_MUCH,
        declared.flatMap(({ head, value, body }) => [head, value ?? head, ...(body ?? [])]),
        childrenOf,
      );
      for (const item of declared) items.push({ ...item, type });
      return true;
    });
    isWhole &&= Boolean(isRead);
    if (isRead || type === 'label') continue;
    for (const token of tokenize(text)) lost.add(keyOf(token));
    for (const [word] of text.span.file.text.slice(text.span.start, text.span.end).matchAll(/\w+/g))
      lost.add(keyOf({ text: word.toUpperCase() }));
  }
  return { items, statements, lost, isWhole, span: unit.heading.span };
}
