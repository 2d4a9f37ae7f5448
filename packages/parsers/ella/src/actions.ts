/** The actions of the grammar. Each takes constant time, unless its rule ends a statement. */
import { append, type Chain, toArray } from '@decksmith/parser-kit';
import { joinSpans, type Span } from '@decksmith/source';
import type { Token } from './lexer.ts';
import type { Arm, Bottom, Chooser, Constant, Expression, Let, Name, Pair, Statement, TypeNode } from './syntax.ts';

interface Located {
  readonly span: Span;
}

/** Where each chain starts, which would otherwise take a walk along it. */
const starts = new WeakMap<Chain<unknown>, Span>();

function spanTo(chain: Chain<Located>, last: Located): Span {
  let link = chain;
  while (link.before && !starts.has(link)) link = link.before;
  const start = starts.get(link) ?? link.last.span;
  starts.set(chain, start);
  return joinSpans(start, last.span);
}

export const name = ([{ text, span }]: [Token]): Name => ({ kind: 'name', text, span });

export const group = <Inner>([, inner]: [Token, Inner]): Inner => inner;

export function pair<Part>([open, first, , second, close]: [Token, Part, Token, Part, Token]): Pair<Part> {
  return { kind: 'pair', first, second, span: joinSpans(open.span, close.span) };
}

export function bottom([sign, of]: [Token, Name]): Bottom {
  return { kind: 'bottom', type: of, span: joinSpans(sign.span, of.span) };
}

export function product(parts: [Chain<TypeNode>, Token, TypeNode]): TypeNode {
  return { kind: 'product', factors: append<TypeNode>(parts), span: spanTo(parts[0], parts[2]) };
}

export function either(parts: [Chain<Chooser>, Token, Chooser]): Chooser {
  return { kind: 'either', choosers: append<Chooser>(parts), span: spanTo(parts[0], parts[2]) };
}

export function chain([links, last]: [Chain<Let | Arm>, Expression]): Expression {
  return { kind: 'chain', links, last, span: spanTo(links, last) };
}

export function index([of, , number, close]: [Expression, Token, Token, Token]): Expression {
  return { kind: 'index', of, index: number, span: joinSpans(of.span, close.span) };
}

export function delay([word, , initial, , of, close]: [Token, Token, Constant, Token, Expression, Token]): Expression {
  return { kind: 'delay', initial, input: of, span: joinSpans(word.span, close.span) };
}

export function arm([word, subject, , chooser, , then]: [Token, Expression, Token, Chooser, Token, Expression]): Arm {
  return { kind: 'arm', subject, chooser, then, span: joinSpans(word.span, chooser.span) };
}

export function plain([{ span }, declared, , value]: [Token, Name, Token, Expression]): Let {
  return { kind: 'let', name: declared, value, span };
}

export function recursive(parts: [Token, Token, Constant, Token, Name, Token, Expression]): Let {
  const [{ span }, , initial, , declared, , value] = parts;
  return { kind: 'let', name: declared, initial, value, span };
}

export function type([, declared, , definition]: [Token, Name, Token, TypeNode]): Statement {
  return { kind: 'type', name: declared, definition };
}

export function enumeration([, declared, , first, , last]: [Token, Name, Token, Chain<Name>, Token, Name]): Statement {
  return { kind: 'enumeration', name: declared, constructors: [...toArray(first), last] };
}

export function input([, declared, , of]: [Token, Name, Token, TypeNode]): Statement {
  return { kind: 'input', name: declared, type: of };
}

export const result = ([value]: [Expression]): Statement => ({ kind: 'result', value });
