/** Counts steps of roughly equal cost. Effort is bounded by this and never by the clock, so results repeat. */
export class Work {
  spent = 0;

  /** The count at which a task that may take `steps` more must stop. */
  after(steps: number): number {
    return this.spent + steps;
  }
}

/** A copy of an array that has room for at least `length` items. */
export function grown(array: Int32Array, length: number): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(Math.max(length, 2 * array.length));
  larger.set(array);
  return larger;
}
