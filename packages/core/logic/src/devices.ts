/** Programmable parts, by their pins in dual in-line packages and by their fuses. Ours are in `format-pla`. */
import type { Span } from '@decksmith/source';
import type { Cover } from './cover.ts';

/** Each has a fuse for its polarity. */
export interface OutputCell {
  readonly pin: number;
  /** The most terms when it is combinational, and when it is a register. 0 if it cannot be one. */
  readonly terms: number;
  readonly registerTerms: number;
  /** Whether the AND array has a column for the pin, so that it can be an input. */
  readonly readable: boolean;
}

/** A configuration of the whole part. */
export interface Mode {
  readonly name: string;
  /** What CUPL calls the part in this mode. */
  readonly mnemonic?: string;
  /** Pins that can only be inputs. */
  readonly inputs: readonly number[];
  readonly cells: readonly OutputCell[];
  /** Whether a readable cell can be read while it drives its pin. */
  readonly feedback: boolean;
  readonly clock?: number;
  /** A pin that must be low for the outputs, or the registers' outputs, to drive. */
  readonly enable?: number;
}

export interface Device {
  readonly name: string;
  /** Other names of the part, and of parts with the same fuses. */
  readonly aliases: readonly string[];
  /** The last is the supply, and the one halfway is ground. */
  readonly pins: number;
  /** The terms of an array whose outputs share them. */
  readonly sharedTerms?: number;
  /** Where a register's polarity is chosen. Its flip-flop starts at 0, and its pin is inverted unless this is `after`. */
  readonly polarity?: 'before' | 'after';
  readonly modes: readonly Mode[];
  readonly fuses: FuseLayout;
}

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

/** A user's wish for a signal's place. */
export interface PinRequest {
  readonly name: string;
  readonly pin: number;
  /** Counted from 1. If no request has one, there may be only one array. */
  readonly array?: number | undefined;
  /** By default, a signal that an array drives is placed as an output. */
  readonly isInput?: boolean | undefined;
  readonly span: Span;
}

export interface ChipCell {
  readonly pin: number;
  /** Whether the pin takes the complement of the sum. */
  readonly inverted: boolean;
  /** Whether it takes it at the clock's edge. */
  readonly registered: boolean;
}

/** What a programmed part does. Input k of each cover is the level of pin k + 1. */
export interface Chip {
  readonly device: Device;
  readonly mode: Mode;
  readonly cells: readonly ChipCell[];
  /** These have an output for each cell. A cell drives its pin while its enable, which is one cube at most, holds. */
  readonly sums: Cover;
  readonly enables: Cover;
  /** Output 0 clears all flip-flops at once, and output 1 sets them at the edge. */
  readonly controls: Cover;
}

/** The level of a register's pin when the power comes on. */
export const powerUpLevel = (device: Device, { inverted }: ChipCell): boolean =>
  device.polarity === 'before' || inverted;
