/** A control store before assembly: what each word does, and which bits say so. Bit 0 is the least significant. */
import type { Span } from '@decksmith/source';
import type { FacilityId } from './design.ts';

export interface FieldValue {
  readonly low: number;
  readonly width: number;
  /** A number; or the address that the operation names, as it is or as its distance from the word's own. */
  readonly value: bigint | 'absolute' | 'relative';
}

/** All uses of an operation share one object. */
export interface MicroOperation {
  readonly name: string;
  /** Operations that do the same have the same meaning, and may share an encoding. */
  readonly meaning: string;
  /** It is one of several of which some one is always in effect, so that a code of 0 tells it from the rest. */
  readonly isAlternative: boolean;
  /** With no fields, the deck says that it needs no bits. */
  readonly encoding?: { readonly fields: readonly FieldValue[]; readonly span: Span } | undefined;
}

export interface MicroOperationUse {
  readonly operation: MicroOperation;
  /** The address that it names. */
  readonly target?: number | undefined;
  readonly span: Span;
}

export interface Microprogram {
  /** The bits in a word. Undefined if the deck describes no control store. */
  readonly width: number | undefined;
  /** By address. */
  readonly words: readonly (readonly MicroOperationUse[])[];
  /** The design's read-only memories, such as the one that maps instructions to addresses. */
  readonly proms: readonly FacilityId[];
  readonly span: Span;
}

/** A character passes between a design and a console in each cycle in which `strobe` is 1. Both are names in the design. */
export interface ConsoleLink {
  readonly direction: 'in' | 'out';
  readonly strobe: string;
  readonly data: string;
}
