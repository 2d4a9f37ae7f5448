/**
 * Shrinks a covering problem to its cyclic core, keeping a minimum:
 *
 * 1. A row's only column is essential.
 * 2. A row that has all the columns of another is covered whenever that one is.
 * 3. A column whose rows are all another's can be replaced by it. The report calls it a less-than cube.
 */
import type { Work } from '../work.ts';
import { type Lists, type Matrix, without } from './matrix.ts';

/**
 * Adds the essential columns' names to `chosen`, and returns what is left; or undefined if a row has no column.
 * @param leastGain Stops once a round removes less than this share of the entries.
 */
export function coreOf(matrix: Matrix, chosen: number[], work: Work, leastGain = 0): Matrix | undefined {
  for (;;) {
    const { rows, columns } = matrix;
    if (rows.count === 0) return matrix;
    const goneRows = new Uint8Array(rows.count);
    const goneColumns = new Uint8Array(columns.count);
    let gone = 0;
    for (let row = 0; row < rows.count; row++) {
      if (rows.length(row) === 0) return undefined;
      if (rows.length(row) > 1 || goneRows[row]) continue;
      chosen.push(matrix.columnNames[rows.items[rows.starts[row]!]!]!);
      gone += coverWith(columns, rows.items[rows.starts[row]!]!, goneRows);
    }
    const hadEssentials = gone > 0;
    if (!hadEssentials)
      gone = dominate(rows, columns, goneRows, true, work) + dominate(columns, rows, goneColumns, false, work);
    if (gone === 0) return matrix;
    work.spent += 300 + 4 * rows.end;
    matrix = without(matrix, goneRows, goneColumns);
    if (!hadEssentials && matrix.rows.end > (1 - leastGain) * rows.end) return matrix;
  }
}

/** Marks a column's rows, and returns their number. */
export function coverWith(columns: Lists, column: number, goneRows: Uint8Array): number {
  for (let at = columns.starts[column]!; at < columns.starts[column + 1]!; at++) goneRows[columns.items[at]!] = 1;
  return columns.length(column);
}

/** Of two lists of which one holds the other, marks the larger or else the smaller. Returns how many it marked. */
function dominate(lists: Lists, holders: Lists, gone: Uint8Array, dropsLarger: boolean, work: Work): number {
  const { starts, items, count } = lists;
  const signatures = new Int32Array(count);
  for (let list = 0; list < count; list++) {
    for (let at = starts[list]!; at < starts[list + 1]!; at++) signatures[list]! |= 1 << items[at]!;
  }
  let marked = 0;
  let steps = 2 * lists.end;
  for (let inner = 0; inner < count; inner++) {
    const first = starts[inner]!;
    const end = starts[inner + 1]!;
    if (gone[inner] || first === end) continue;
    let rarest = items[first]!;
    for (let at = first + 1; at < end; at++)
      if (holders.length(items[at]!) < holders.length(rarest)) rarest = items[at]!;
    steps += holders.length(rarest);

    const signature = signatures[inner]!;
    for (let entry = holders.starts[rarest]!, last = holders.starts[rarest + 1]!; entry < last; entry++) {
      const outer = holders.items[entry]!;
      if ((signature & ~signatures[outer]!) !== 0 || outer === inner || gone[outer]) continue;
      let at = first;
      let other = starts[outer]!;
      for (
        const stop = starts[outer + 1]!;
        at < end && stop - other >= end - at && items[other]! <= items[at]!;
        other++
      ) {
        if (items[other] === items[at]) at++;
      }
      steps += 2 + other - starts[outer]!;
      if (at < end) continue;
      gone[dropsLarger ? outer : inner] = 1;
      marked++;
      if (!dropsLarger) break;
    }
  }
  work.spent += steps;
  return marked;
}
