import type { Span } from '@decksmith/source';
import type { Token } from './lexer.ts';

/** `<< 0 :: 11 >>`, or `<< 3 >>`, whose two ends are one token. */
export interface Bits {
  readonly low: Token;
  readonly high: Token;
}

/** A micro-operation. That of a code group has only its `word`. */
export interface Operation {
  readonly word: Token;
  /** A device, a bit's name or a label. */
  readonly operand?: Token | undefined;
  /** An ALU's function, or a multiplexer's port. */
  readonly choice?: Token | undefined;
}

/** `SET BIT 20`, which has no field, or `SET ALUF TO 3`. */
export interface Setting {
  readonly field?: Token | undefined;
  readonly value: Token;
}

export type Statement = { readonly word: Token } & (
  | { readonly kind: 'device'; readonly name: Token; readonly state?: Token | null; readonly size?: Token | null }
  | {
      readonly kind: 'wire';
      readonly target: Token;
      readonly port?: Token | null;
      readonly targetBits?: Bits | null;
      readonly source: Token;
      readonly sourceBits?: Bits | null;
    }
  | { readonly kind: 'equate'; readonly name: Token; readonly source: Token; readonly bits: Bits }
  | { readonly kind: 'labels'; readonly count?: Token | null; readonly names: readonly Token[] }
  | { readonly kind: 'size'; readonly size: Token }
  | { readonly kind: 'field'; readonly name: Token; readonly bits: Bits }
  /** IGNORE has no settings. */
  | { readonly kind: 'mapping'; readonly operation: Operation; readonly settings: readonly Setting[] }
  | { readonly kind: 'encode'; readonly device: Token; readonly field: Token; readonly choices: readonly Token[] }
  | {
      readonly kind: 'vectors';
      readonly count?: Token | null;
      readonly address: Token;
      readonly device: Token;
      readonly labels: readonly Token[];
    }
  /** WT has no address. With `high`, the value is a double word of two cells. */
  | {
      readonly kind: 'value';
      readonly low: Token;
      readonly high?: Token | null;
      readonly address?: Token | null;
      readonly device: Token;
    }
  | { readonly kind: 'run'; readonly label: Token }
  | { readonly kind: 'generator' }
  | { readonly kind: 'interactive' }
);

export type StatementOf<Kind extends Statement['kind']> = Extract<Statement, { kind: Kind }>;

export interface Microinstruction {
  readonly labels: readonly Token[];
  readonly operations: readonly Operation[];
  readonly sequencing: Operation;
  readonly span: Span;
}

export interface Program {
  readonly name: Token;
  readonly instructions: readonly Microinstruction[];
  /** Those that follow the last microinstruction. */
  readonly endLabels: readonly Token[];
  readonly end: Span;
}

/** A colon definition other than the microprogram. */
export interface Definition {
  readonly name: Token;
  readonly isGroup: boolean;
  readonly body: readonly Token[];
}

export interface Deck {
  readonly statements: readonly Statement[];
  readonly definitions: readonly Definition[];
  readonly programs: readonly Program[];
}
