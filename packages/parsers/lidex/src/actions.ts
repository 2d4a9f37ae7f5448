/** The grammar's actions. Only one whose rule ends with a closing token may walk a list, or parsing would be quadratic. */
import { type Chain, spanOf, toArray } from '@decksmith/parser-kit';
import type { Span } from '@decksmith/source';
import type { Token } from './lexer.ts';
import type {
  Bounds,
  Command,
  Connection,
  Constant,
  Declarator,
  Element,
  Endpoint,
  Expression,
  Initialization,
  ModuleHead,
  Reference,
  Step,
  Synonym,
  UnitHead,
} from './syntax.ts';

interface List {
  readonly items: readonly Expression[];
  readonly span: Span;
}

export const at =
  (index: number) =>
  (parts: unknown[]): unknown =>
    parts[index];

export function moduleHead([, name, , names]: [Token, Token, Token, Chain<Token> | null]): ModuleHead {
  return { name, parameters: toArray(names) };
}

export function unitHead(parts: [Token, Token, Token, Chain<Declarator>, Token, Bounds | null]): UnitHead {
  const [, name, , parameters, , bits] = parts;
  return { name, parameters: toArray(parameters), bits: bits ?? undefined };
}

export const constant = ([name, , value]: [Token, Token, Token]): Constant => ({ owner: undefined, name, value });

export const ownedConstant = ([owner, , rest]: [Token, Token, Constant]): Constant => ({ ...rest, owner });

export function carrier([name, rows, bits]: [Token, Bounds | null, Bounds | null]): Declarator {
  return { name, rows: rows ?? undefined, bits: bits ?? undefined, span: spanOf([name, bits ?? rows ?? name]) };
}

export const simple = ([name, bits]: [Token, Bounds | null]): Declarator => carrier([name, null, bits]);

export function instance([name, rows, , of]: [Token, Bounds | null, Token, Token]): Element {
  return { ...carrier([name, rows, null]), type: 'mod', of };
}

export const synonym = ([alias, , real]: [Declarator, Token, Reference]): Synonym => ({ alias, real });

export function initialization([target, , value]: [Reference, Token, Token]): Initialization {
  return { target, value, span: spanOf([target, value]) };
}

export function step([label, colon, phase, commands]: [Token | null, Token, Token | null, Chain<Command>]): Step {
  return {
    label: label ?? undefined,
    phase: phase ?? undefined,
    commands: toArray(commands),
    span: (label ?? colon).span,
  };
}

export const bounds = (parts: Token[]): Bounds => ({ first: parts[1]!, last: parts.at(-2)!, span: spanOf(parts) });

export function link([left, , right]: [Endpoint, Token, Endpoint]): Connection {
  return { kind: 'link', left, right, span: spanOf([left, right]) };
}

export function loop(
  parts: [Token, Token, unknown, Expression, Token, Expression, Token, Token, Chain<Connection>],
): Connection {
  const [word, variable, , from, , to, , , body] = parts;
  return { kind: 'for', variable, from, to, body: toArray(body), span: spanOf([word, to]) };
}

export function endpoint(parts: [Reference] | [Reference, Token, Reference]): Endpoint {
  return { instance: parts[2] && parts[0], carrier: parts[2] ?? parts[0], span: spanOf(parts) };
}

export function assignment([target, operator, source]: [Reference, Token, Expression]): Command {
  return { kind: 'assign', target, operator, source, span: spanOf([target, source]) };
}

export const goto = (parts: [Token, Token]): Command => ({ kind: 'goto', label: parts[1], span: spanOf(parts) });

export const word =
  (kind: 'stop' | 'nop') =>
  ([{ span }]: [Token]): Command => ({ kind, span });

export function dump([start, , name, rows, close]: [Token, Token, Token, Bounds | null, Token]): Command {
  return { kind: 'dump', name, rows: rows ?? undefined, span: spanOf([start, close]) };
}

export function conditional(parts: [Token, Chain<Command>, Token, Token, Expression, Token]): Command {
  const [open, commands, , , condition, close] = parts;
  return { kind: 'conditional', commands: toArray(commands), condition, span: spanOf([open, close]) };
}

export function binary([left, operator, right]: [Expression, Token, Expression]): Expression {
  return { kind: 'binary', operator, left, right, span: spanOf([left, right]) };
}

export function unary([operator, operand]: [Token, Expression]): Expression {
  return { kind: 'unary', operator, operand, span: spanOf([operator, operand]) };
}

export const numeral = ([token]: [Token]): Expression => ({ kind: 'number', token, span: token.span });

export const group = (parts: [Token, Expression, Token]): Expression => ({ ...parts[1], span: spanOf(parts) });

export function list([open, items, close]: [Token, Chain<Expression>, Token]): List {
  return { items: toArray(items), span: spanOf([open, close]) };
}

export function reference([name, given, bits]: [Token, List | null, Bounds | null]): Reference {
  const span = spanOf([name, bits ?? given ?? name]);
  return { kind: 'reference', name, arguments: given?.items ?? [], bits: bits ?? undefined, span };
}
