/** Lower bounds on the size of a cover. */
import type { Work } from '../work.ts';
import type { Matrix } from './matrix.ts';

/** Rounds a bound up, allowing for the error of its sums. */
export const wholeBound = (bound: number): number => Math.ceil(bound - 1e-6);

/** Rows of which no two share a column each need their own. Rows whose columns meet few others are taken first. */
export function independentRows({ rows, columns }: Matrix, work: Work): number {
  const crowding = new Float64Array(rows.count);
  for (let row = 0; row < rows.count; row++) {
    for (let at = rows.starts[row]!; at < rows.starts[row + 1]!; at++)
      crowding[row]! += columns.length(rows.items[at]!) - 1;
  }
  const used = new Uint8Array(columns.count);
  let count = 0;
  for (const row of Array.from(crowding.keys()).sort((a, b) => crowding[a]! - crowding[b]!)) {
    const end = rows.starts[row + 1]!;
    let at = rows.starts[row]!;
    while (at < end && !used[rows.items[at]!]) at++;
    if (at < end) continue;
    for (at = rows.starts[row]!; at < end; at++) used[rows.items[at]!] = 1;
    count++;
  }
  work.spent += 2 * rows.end + 30 * rows.count;
  return count;
}

export interface Relaxation {
  readonly bound: number;
  /** A cover with a column has at least `bound + cost` columns, and one without it at least `bound - cost`. */
  readonly costs: Float64Array;
  /** Roughly, each column's value in the linear relaxation. */
  readonly shares: Float64Array;
}

/**
 * The Lagrangian bound: for any prices of the rows, their sum plus every negative reduced cost. The prices climb along
 * an average of subgradients (the volume algorithm of Barahona and Anbil, 2000).
 *
 * @param prices By the rows' names. They are the start, and are replaced by the best that were found.
 * @param goal The bound that is needed. The climb ends there.
 */
export function relax(matrix: Matrix, prices: Float64Array, goal: number, rounds: number, work: Work): Relaxation {
  const { rows, columns, rowNames } = matrix;
  const { starts, items } = columns;
  let [best, trial] = [new Float64Array(rows.count), new Float64Array(rows.count)];
  let [costs, trialCosts] = [new Float64Array(columns.count), new Float64Array(columns.count)];
  const [slack, direction] = [new Float64Array(rows.count), new Float64Array(rows.count)];
  const shares = new Float64Array(columns.count);
  for (let row = 0; row < rows.count; row++) trial[row] = prices[rowNames[row]!]!;

  let bound = -Infinity;
  let [pace, stalls] = [0.1, 0];
  for (let round = 0; round < rounds && wholeBound(bound) < goal && pace > 1e-4; round++) {
    const blend = round === 0 ? 1 : Math.max(0.02, 1 / (round + 4));
    let value = 0;
    for (let row = 0; row < rows.count; row++) {
      value += trial[row]!;
      slack[row] = 1;
    }
    for (let column = 0; column < columns.count; column++) {
      const end = starts[column + 1]!;
      let cost = 1;
      for (let at = starts[column]!; at < end; at++) cost -= trial[items[at]!]!;
      trialCosts[column] = cost;
      shares[column]! *= 1 - blend;
      if (cost >= 0) continue;
      value += cost;
      shares[column]! += blend;
      for (let at = starts[column]!; at < end; at++) slack[items[at]!]!--;
    }
    work.spent += columns.end + 3 * (rows.count + columns.count);

    let agreement = 0;
    for (let row = 0; row < rows.count; row++) {
      direction[row]! += blend * (slack[row]! - direction[row]!);
      if (trial[row]! > 0) agreement += direction[row]! * slack[row]!;
    }
    if (value > bound) {
      [bound, stalls, best, trial, costs, trialCosts] = [value, 0, trial, best, trialCosts, costs];
      if (agreement > 0) pace = Math.min(2, pace * 1.1);
    } else if (++stalls % 20 === 0) pace *= 0.66;

    let norm = 1e-9;
    for (let row = 0; row < rows.count; row++) if (best[row]! > 0 || direction[row]! > 0) norm += direction[row]! ** 2;
    const stride = (pace * (goal - bound)) / norm;
    for (let row = 0; row < rows.count; row++)
      trial[row] = Math.min(1, Math.max(0, best[row]! + stride * direction[row]!));
  }
  for (let row = 0; row < rows.count; row++) prices[rowNames[row]!] = best[row]!;
  return { bound, costs, shares };
}

/** Prices at which no column's rows cost more than it does. */
export function setFirstPrices({ rows, columns, rowNames }: Matrix, prices: Float64Array): void {
  for (let row = 0; row < rows.count; row++) {
    let longest = 1;
    for (let at = rows.starts[row]!; at < rows.starts[row + 1]!; at++)
      longest = Math.max(longest, columns.length(rows.items[at]!));
    prices[rowNames[row]!] = 1 / longest;
  }
}
