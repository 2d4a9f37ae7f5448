import type { Span } from '@decksmith/source';
import type { Token } from './lexer.ts';

/** `d`, `d[2]`, the bus `d[0..3]`, or `d[0-3]` with an element for each copy. */
export interface Reference {
  readonly name: string;
  readonly range?: { readonly kind: 'one' | 'bus' | 'copies'; readonly from: number; readonly to: number };
  readonly span: Span;
}

export interface Group {
  readonly signals: readonly Reference[];
  readonly direction: Token;
}

export interface Heading {
  readonly name: Token;
  readonly ports: readonly Group[];
}

export interface Instance {
  readonly label: Reference;
  readonly module: Token;
  readonly arguments: readonly Reference[];
  readonly span: Span;
}

export interface Definition extends Heading {
  readonly locals: readonly Group[];
  /** A primitive has none. */
  readonly instances: readonly Instance[];
}
