import type { Chain } from '@decksmith/parser-kit';
import type { Span } from '@decksmith/source';
import type { Token } from './lexer.ts';

export interface Name {
  readonly kind: 'name';
  readonly text: string;
  readonly span: Span;
}

export interface Pair<Part> {
  readonly kind: 'pair';
  readonly first: Part;
  readonly second: Part;
  readonly span: Span;
}

/** `?bit` */
export interface Bottom {
  readonly kind: 'bottom';
  readonly type: Name;
  readonly span: Span;
}

export type TypeNode = Name | { readonly kind: 'product'; readonly factors: Chain<TypeNode>; readonly span: Span };

export type Constant = Name | Bottom | Pair<Constant>;

export type Chooser =
  Name | Pair<Chooser> | { readonly kind: 'either'; readonly choosers: Chain<Chooser>; readonly span: Span };

export interface Let {
  readonly kind: 'let';
  readonly name: Name;
  /** Present if it is recursive. */
  readonly initial?: Constant;
  readonly value: Expression;
  readonly span: Span;
}

/** An `IF` as far as its `ELSE`. */
export interface Arm {
  readonly kind: 'arm';
  readonly subject: Expression;
  readonly chooser: Chooser;
  readonly then: Expression;
  readonly span: Span;
}

export type Expression =
  | Name
  | Bottom
  | Pair<Expression>
  | { readonly kind: 'index'; readonly of: Expression; readonly index: Token; readonly span: Span }
  | { readonly kind: 'delay'; readonly initial: Constant; readonly input: Expression; readonly span: Span }
  /** What follows `IN` or `ELSE` is no deeper than they are, so a chain of them may have any length. */
  | { readonly kind: 'chain'; readonly links: Chain<Let | Arm>; readonly last: Expression; readonly span: Span };

export type Statement =
  /** A single name on the right is a constructor, unless it is a type. */
  | { readonly kind: 'type'; readonly name: Name; readonly definition: TypeNode }
  | { readonly kind: 'enumeration'; readonly name: Name; readonly constructors: readonly Name[] }
  | { readonly kind: 'input'; readonly name: Name; readonly type: TypeNode }
  | Let
  | { readonly kind: 'result'; readonly value: Expression }
  /** It could not be read. Uses of these names are no further errors. */
  | { readonly kind: 'lost'; readonly names: readonly string[] };
