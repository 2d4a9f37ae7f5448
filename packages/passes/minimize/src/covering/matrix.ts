import { grown } from '../work.ts';

/** Lists of numbers, end to end: list k is `items[starts[k]]` up to `items[starts[k + 1]]`. */
export class Lists {
  count = 0;
  /** The end of the list that is being built. */
  end = 0;
  starts: Int32Array;
  items: Int32Array;

  constructor(lists = 15, items = 16) {
    this.starts = new Int32Array(lists + 1);
    this.items = new Int32Array(items);
  }

  length(list: number): number {
    return this.starts[list + 1]! - this.starts[list]!;
  }

  push(item: number): void {
    if (this.end === this.items.length) this.items = grown(this.items, this.end + 1);
    this.items[this.end++] = item;
  }

  /** Ends the list that is being built. */
  close(): void {
    if (++this.count === this.starts.length) this.starts = grown(this.starts, 0);
    this.starts[this.count] = this.end;
  }

  /** For each of `count` numbers, the lists that hold it, in ascending order. */
  transposed(count: number): Lists {
    const { starts, items, end } = this;
    const other = new Lists(count + 1, end);
    const places = other.starts;
    for (let at = 0; at < end; at++) places[items[at]! + 2]!++;
    for (let list = 2; list <= count; list++) places[list]! += places[list - 1]!;
    for (let list = 0; list < this.count; list++) {
      for (let at = starts[list]!; at < starts[list + 1]!; at++) other.items[places[items[at]! + 1]!++] = list;
    }
    other.count = count;
    other.end = end;
    return other;
  }
}

/** A covering problem: choose the fewest columns so that each row has one. Every list is in ascending order. */
export interface Matrix {
  /** The columns of each row, and the rows of each column. */
  readonly rows: Lists;
  readonly columns: Lists;
  /** What each row and column was in the first matrix. */
  readonly rowNames: Int32Array;
  readonly columnNames: Int32Array;
}

const counting = (length: number): Int32Array => {
  const numbers = new Int32Array(length);
  for (let at = 0; at < length; at++) numbers[at] = at;
  return numbers;
};

/** From rows whose columns are in any order. */
export function matrixOf(rows: Lists, columnCount: number): Matrix {
  const columns = rows.transposed(columnCount);
  return {
    rows: columns.transposed(rows.count),
    columns,
    rowNames: counting(rows.count),
    columnNames: counting(columnCount),
  };
}

/** The matrix without the marked rows and columns, and without the columns that then have no row. */
export function without(matrix: Matrix, goneRows: Uint8Array, goneColumns: Uint8Array): Matrix {
  const places = new Int32Array(matrix.rows.count);
  const rowNames = new Int32Array(matrix.rows.count);
  let rowCount = 0;
  let room = 0;
  for (let row = 0; row < places.length; row++) {
    places[row] = goneRows[row] ? -1 : rowCount;
    if (goneRows[row]) continue;
    rowNames[rowCount++] = matrix.rowNames[row]!;
    room += matrix.rows.length(row);
  }
  const { starts, items, count } = matrix.columns;
  const columns = new Lists(count, room);
  const columnNames = new Int32Array(count);
  const kept = columns.items;
  let end = 0;
  for (let column = 0; column < count; column++) {
    if (goneColumns[column]) continue;
    for (let at = starts[column]!; at < starts[column + 1]!; at++)
      if (places[items[at]!]! >= 0) kept[end++] = places[items[at]!]!;
    if (end === columns.end) continue;
    columnNames[columns.count] = matrix.columnNames[column]!;
    columns.end = end;
    columns.close();
  }
  return { rows: columns.transposed(rowCount), columns, rowNames, columnNames };
}

/** The parts that share no column, smallest first. */
export function partsOf(matrix: Matrix): Matrix[] {
  const { rows, columns } = matrix;
  const seenRows = new Uint8Array(rows.count);
  const seenColumns = new Uint8Array(columns.count);
  const places = new Int32Array(columns.count);
  const parts: Matrix[] = [];
  for (let seed = 0; seed < rows.count; seed++) {
    if (seenRows[seed]) continue;
    seenRows[seed] = 1;
    const [ownRows, ownColumns] = [[seed], [] as number[]];
    for (let next = 0; next < ownRows.length; next++) {
      for (let at = rows.starts[ownRows[next]!]!; at < rows.starts[ownRows[next]! + 1]!; at++) {
        const column = rows.items[at]!;
        if (seenColumns[column]) continue;
        seenColumns[column] = 1;
        places[column] = ownColumns.push(column) - 1;
        for (let entry = columns.starts[column]!; entry < columns.starts[column + 1]!; entry++) {
          if (!seenRows[columns.items[entry]!]) ownRows.push(columns.items[entry]!);
          seenRows[columns.items[entry]!] = 1;
        }
      }
      if (ownRows.length === rows.count) return [matrix];
    }
    const lists = new Lists(ownRows.length);
    for (const row of ownRows) {
      for (let at = rows.starts[row]!; at < rows.starts[row + 1]!; at++) lists.push(places[rows.items[at]!]!);
      lists.close();
    }
    const part = matrixOf(lists, ownColumns.length);
    ownRows.forEach((row, at) => (part.rowNames[at] = matrix.rowNames[row]!));
    ownColumns.forEach((column, at) => (part.columnNames[at] = matrix.columnNames[column]!));
    parts.push(part);
  }
  return parts.sort((a, b) => a.rows.end - b.rows.end);
}
