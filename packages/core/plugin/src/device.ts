import type { Chip, Device } from '@decksmith/logic';
import type { Span } from '@decksmith/source';

/** Which fuse of each pair in an 82S100's file stands for the true input. No field of the file says. */
export type PairOrder = 'true-first' | 'complement-first';

/** Where a device keeps its program. The check reads every fuse file back with `decode`. */
export interface FuseLayout {
  /** The sizes of its files. The first is written. */
  readonly sizes: readonly number[];
  /** The first fuse of each line in a file. */
  readonly rows: readonly number[];
  /** Its files come in either pair order, so the user's is noted in them. */
  readonly hasPairOrders?: boolean;
  encode(chip: Chip, order: PairOrder): Uint8Array;
  /** @param span Where to point if the fuses make no sense. */
  decode(fuses: Uint8Array, order: PairOrder, span: Span): Omit<Chip, 'device'>;
}

/** A programmable part: its pins for fitting, and its fuses for files. */
export interface ProgrammableDevice extends Device {
  readonly fuses: FuseLayout;
}
