/** A row of an AND array has a pair of fuses for each column: the first for its level, the second for the complement. */
import { type Cover, FREE, ONE, ZERO } from '@decksmith/logic';

export interface Columns {
  /** The pin that each pair of fuses reads. */
  readonly pins: readonly number[];
  /** Whether a pin's pair has the complement first. */
  readonly isSwapped: (pin: number) => boolean;
}

/** An intact link, which is 0, puts its literal in the term. */
export function writeRow(
  fuses: Uint8Array,
  at: number,
  { pins, isSwapped }: Columns,
  cover: Cover,
  cube: number,
): void {
  pins.forEach((pin, column) => {
    const value = cover.input(cube, pin - 1);
    const swap = +isSwapped(pin);
    fuses[at + 2 * column + swap] = value === ONE ? 0 : 1;
    fuses[at + 2 * column + 1 - swap] = value === ZERO ? 0 : 1;
  });
}

/** Adds a row's term to a cover, feeding some outputs. A term that needs a pin both high and low is never true, and is left out. */
export function readRow(
  fuses: Uint8Array,
  at: number,
  { pins, isSwapped }: Columns,
  cover: Cover,
  outputs: readonly number[],
): void {
  const values = pins.map((pin, column) => {
    const swap = +isSwapped(pin);
    return (fuses[at + 2 * column + swap] ? FREE : ONE) & (fuses[at + 2 * column + 1 - swap] ? FREE : ZERO);
  });
  if (values.includes(0) || outputs.length === 0) return;
  const cube = cover.addFree();
  pins.forEach((pin, column) => cover.setInput(cube, pin - 1, values[column]!));
  for (const output of outputs) cover.setOutput(cube, output, true);
}

export const multiples = (step: number, count: number): number[] =>
  Array.from({ length: count }, (_, row) => row * step);

/** The numbers from one to another, in either direction. */
export const pinRun = (from: number, to: number): number[] =>
  Array.from({ length: Math.abs(to - from) + 1 }, (_, step) => (to < from ? from - step : from + step));
