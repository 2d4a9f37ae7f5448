import type { FacilityId } from '@decksmith/ir';

export interface RegisterBit {
  readonly facility: FacilityId;
  readonly offset: number;
}

/** A bit that has no flip-flop: it always equals `source`, or 0 if there is none, or else the complement of that. */
export interface Tie {
  readonly bit: RegisterBit;
  readonly source: RegisterBit | undefined;
  readonly inverted: boolean;
}

/** The bits of a register that `mask` selects only ever hold one of `values`. */
export interface ValueRange {
  readonly facility: FacilityId;
  readonly mask: bigint;
  readonly values: readonly bigint[];
}

/** A state register that the hardware holds in another, `register`, and in other codes. It holds no code but these. */
export interface Recoding {
  readonly facility: FacilityId;
  readonly register: FacilityId;
  /** From the deck's code to the hardware's. */
  readonly codes: ReadonlyMap<bigint, bigint>;
}

/**
 * What optimization has assumed of storage. It holds at the start and after every edge. The check sets storage only to
 * values that agree with it, and fails if the source ever leaves it.
 */
export interface StorageFacts {
  /** Each comes after any that gives its source. */
  readonly ties: readonly Tie[];
  readonly ranges: readonly ValueRange[];
  readonly recodings: readonly Recoding[];
}

export const NO_FACTS: StorageFacts = { ties: [], ranges: [], recodings: [] };
