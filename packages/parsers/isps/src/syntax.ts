import type { Span } from '@decksmith/source';
import type { Token } from './lexer.ts';

interface Located {
  readonly span: Span;
}

/** `3` or `3:5`. */
export interface Pair extends Located {
  readonly left: Node;
  readonly right: Node | undefined;
}

/** `<>` has no pair. */
export interface Bits extends Located {
  readonly pair: Pair | undefined;
}

export interface Reference extends Located {
  readonly kind: 'reference';
  readonly name: Token;
  /** With these, even if there are none, it is a call. */
  readonly actuals: readonly Node[] | undefined;
  readonly words: Pair | undefined;
  readonly bits: Bits | undefined;
}

export interface Operator extends Located {
  readonly text: string;
  readonly qualifiers: Token | undefined;
}

export interface Operation<Kind> extends Located {
  readonly kind: Kind;
  readonly operator: Operator;
  readonly left: Node;
  readonly right: Node;
}

export type Node =
  | Reference
  | Operation<'binary'>
  | Operation<'transfer'>
  | (Located &
      (
        | { readonly kind: 'constant'; readonly text: string }
        | { readonly kind: 'unary'; readonly operator: Operator; readonly operand: Node }
        /** Bits of a constant or of an expression in parentheses. */
        | { readonly kind: 'part'; readonly operand: Node; readonly bits: Bits }
      ));

export interface Alternative extends Located {
  /** Without one, its place in the list selects it. */
  readonly selector: readonly Pair[] | 'otherwise' | undefined;
  readonly action: Action;
}

export interface Decode extends Located {
  readonly kind: 'decode';
  readonly subject: Node;
  readonly alternatives: readonly Alternative[];
  /** The default representation that its BEGIN sets. */
  readonly qualifiers: Token | undefined;
}

export type Action =
  | Decode
  | (Located &
      (
        | { readonly kind: 'expression'; readonly value: Node }
        /** The steps follow each other, and the actions of one step are joined by semicolons. */
        | {
            readonly kind: 'block';
            readonly steps: readonly (readonly Action[])[];
            readonly qualifiers: Token | undefined;
          }
        | { readonly kind: 'labelled'; readonly name: string; readonly action: Action }
        | { readonly kind: 'if'; readonly condition: Node; readonly action: Action }
        | { readonly kind: 'repeat'; readonly action: Action }
        | { readonly kind: 'jump'; readonly verb: string; readonly label: Token }
      ));

export interface Head extends Located {
  readonly name: Token;
  readonly formals: readonly Head[] | undefined;
  readonly words: Pair | undefined;
  readonly bits: Bits | undefined;
  /** Those in front of the name, and those in braces. */
  readonly attributes: readonly string[];
}

export type Body =
  | { readonly kind: 'sections'; readonly declarations: readonly Declaration[] }
  | { readonly kind: 'behaviour'; readonly action: Action; readonly callees: readonly string[] }
  | { readonly kind: 'mapping'; readonly value: Node };

export interface Declaration {
  readonly head: Head;
  readonly body: Body | undefined;
  /** The qualifiers of its section, and of the BEGIN around that, innermost first. */
  readonly defaults: readonly Token[];
}
