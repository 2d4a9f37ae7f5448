import { spanOf } from '@decksmith/parser-kit';
import type { Span } from '@decksmith/source';
import type { Constructor, Token } from './lexer.ts';

export interface Head {
  readonly kind: Constructor;
  readonly wires: readonly Token[];
  readonly span: Span;
}

/** A term in the order of its text. The scope of each Hide is closed by an `unhide`. */
export type Item = Head | { readonly kind: 'unhide'; readonly wire: Token };

/** The grammar's one action. */
export function head(parts: readonly Token[]): Head {
  const tokens = parts.slice(0, -1);
  return { kind: tokens[0]!.type as Constructor, wires: tokens.slice(1), span: spanOf(tokens) };
}
