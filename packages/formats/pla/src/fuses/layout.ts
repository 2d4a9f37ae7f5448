import type { Chip } from '@decksmith/logic';
import type { Span } from '@decksmith/source';

/** Which fuse of each pair in an 82S100's file stands for the true input. No field of the file says. */
export type PairOrder = 'true-first' | 'complement-first';

/** Where a device keeps its program. */
export interface FuseLayout {
  /** The sizes of its files. The first is written. */
  readonly sizes: readonly number[];
  /** The first fuse of each line in a file. */
  readonly rows: readonly number[];
  encode(chip: Chip, order: PairOrder): Uint8Array;
  /** @param span Where to point if the fuses make no sense. */
  decode(fuses: Uint8Array, order: PairOrder, span: Span): Chip;
}
