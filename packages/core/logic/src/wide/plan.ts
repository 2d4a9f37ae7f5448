/**
 * A graph as a list of operations on rows of values. A gate's row is used again once its last reader has run, so that a
 * large graph works within the processor's cache.
 *
 *     operations:  [ row, fanin, fanin ] ...     each a byte offset; a fanin's bit 0 says that it is complemented
 *     rows:        0 is the constant, then the inputs in their order, then the gates'
 */
import type { Literal } from '../aig.ts';

/** Words in a row: four vectors of 128 patterns, which make one line of the cache. */
export const BLOCK = 16;
export const ROW_BYTES = 4 * BLOCK;

/** The arrays of an `Aig`. Equal gates need not be merged. */
export interface Gates {
  readonly size: number;
  readonly left: Int32Array;
  readonly right: Int32Array;
}

export interface Plan {
  readonly operations: Int32Array;
  readonly inputs: number;
  readonly rows: number;
  /** By node. It holds after a run for the inputs and the roots. */
  readonly rowOf: Int32Array;
}

/** Only what the roots need is computed. */
export function planOf({ size, left, right }: Gates, roots: readonly Literal[]): Plan {
  const uses = new Int32Array(size);
  for (const root of roots) uses[root >> 1]!++;
  let gates = 0;
  for (let node = size - 1; node > 0; node--) {
    if (uses[node] === 0 || left[node]! < 0) continue;
    uses[left[node]! >> 1]!++;
    uses[right[node]! >> 1]!++;
    gates++;
  }
  const rowOf = new Int32Array(size);
  let rows = 1;
  for (let node = 1; node < size; node++) if (left[node]! < 0) rowOf[node] = rows++;
  const inputs = rows - 1;

  const operations = new Int32Array(3 * gates);
  const free = new Int32Array(gates);
  for (let node = 1, at = 0, spare = 0; node < size; node++) {
    const a = left[node]!;
    const b = right[node]!;
    if (a < 0 || uses[node] === 0) continue;
    const first = rowOf[a >> 1]!;
    const second = rowOf[b >> 1]!;
    if (--uses[a >> 1]! === 0 && first > inputs) free[spare++] = first;
    if (--uses[b >> 1]! === 0 && second > inputs) free[spare++] = second;
    operations[at++] = ROW_BYTES * (rowOf[node] = spare > 0 ? free[--spare]! : rows++);
    operations[at++] = ROW_BYTES * first + (a & 1);
    operations[at++] = ROW_BYTES * second + (b & 1);
  }
  return { operations, inputs, rows, rowOf };
}
