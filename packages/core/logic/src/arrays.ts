/** A copy with room for `length` entries. The new ones are 0. */
export function enlarged(array: Int32Array, length: number): Int32Array<ArrayBuffer> {
  const copy = new Int32Array(length);
  copy.set(array);
  return copy;
}

/** The place of the lowest 1. */
export const lowestBit = (word: number): number => 31 - Math.clz32(word & -word);
