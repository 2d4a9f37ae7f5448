/** The distance between rows. Every pin and every horizontal wire lies on one, and pins are two apart. */
export const ROW = 8;

/** Where a lead from the symbol's left or right edge meets its body. */
export interface Slot {
  readonly row: number;
  readonly x: number;
}

/** A picture from x = 0 to `width`, and between two rows. */
export interface Glyph {
  readonly width: number;
  readonly top: number;
  readonly bottom: number;
  readonly inputs: readonly Slot[];
  readonly outputs: readonly Slot[];
  readonly body: string;
  /** Sets of blocks of inputs. The blocks of a set can trade places, and the picture still says the same. */
  readonly swaps: readonly (readonly (readonly number[])[])[];
}
