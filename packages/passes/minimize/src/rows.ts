/**
 * The covering problem of a set of implicants: a row for each point that must be 1, listing the implicants that hold it.
 *
 * Points are not visited one by one. Each cube of the ON-set is split only while the implicants within it disagree,
 * and a part is passed over if its rows would hold all the columns of another row.
 */
import { type Cover, CubeIndex, listLiterals, listOutputs } from '@decksmith/logic';
import { Lists, type Matrix, matrixOf } from './covering/matrix.ts';
import { joined } from './cubes/merge.ts';
import { CubeStack } from './cubes/stack.ts';
import type { Problem } from './problem.ts';

/** Entries in a matrix. Each takes 16 bytes or so while it is solved. */
const MOST_ENTRIES = 6e6;
/** The rows of each column that a new one is compared with. */
const RECENT_ROWS = 8;

/**
 * @param regions Cubes that hold every point that must be 1, and otherwise only don't-cares. Each lies in some column.
 * @param givesUp Whether to return nothing once the allowance is spent. Otherwise a region that takes too long to
 *   split must lie in one column, so the matrix is stricter than the function.
 */
export function rowsOf(
  problem: Problem,
  columns: Cover,
  regions: Cover,
  allowance: number,
  givesUp: boolean,
): Matrix | undefined {
  const { work } = problem;
  const index = new CubeIndex(joined(columns, problem.dontCare));
  const walker = new RowWalker(problem, columns.size);
  const literals = new Int32Array(columns.inputs);
  const outputs = new Int32Array(columns.outputs);
  const deadline = work.after(allowance);
  for (let cube = 0; cube < regions.size; cube++) {
    const region = regions.cube(cube);
    const count = listLiterals(region, 0, columns.inputWords, literals);
    for (let at = listOutputs(region, 0, columns, outputs); at-- > 0;) {
      const met = index.meeting(literals, count, outputs[at]!);
      work.spent += 4 * index.visits;
      index.visits = 0;
      if (count === columns.inputs) walker.addPoint(index.found, met);
      else walker.addRows(index, met, region, givesUp ? deadline : work.after((deadline - work.spent) / 16));
      if (givesUp && (work.spent > deadline || walker.rows.end > MOST_ENTRIES)) return undefined;
    }
  }
  work.spent += 6 * walker.rows.end + 10 * columns.size;
  return matrixOf(walker.rows, columns.size);
}

class RowWalker {
  readonly rows = new Lists(64, 256);
  private readonly stack: CubeStack;
  /** The columns that contain the part of the region at hand. */
  private readonly holding: Int32Array;
  private held = 0;
  /** Columns that are some row's only one. What they hold needs no row. */
  private readonly essential: Uint8Array;
  /** Each row is chained to one of its columns: the first row of each column and the next of each row, plus one. */
  private readonly firstRow: Int32Array;
  private readonly nextRow: number[] = [];
  private readonly marks: Int32Array;
  private mark = 0;
  private deadline = 0;
  private isLate = false;

  constructor(
    private readonly problem: Problem,
    private readonly columns: number,
  ) {
    this.stack = new CubeStack(problem.on.inputWords, problem.work);
    this.holding = new Int32Array(columns);
    this.essential = new Uint8Array(columns);
    this.firstRow = new Int32Array(columns);
    this.marks = new Int32Array(columns);
  }

  /** If it does not finish by the deadline, it adds the row of the columns that contain the whole region. */
  addRows(index: CubeIndex, count: number, region: Int32Array, deadline: number): void {
    const { stack, essential } = this;
    const end = stack.load(0, index.cover, index.found, count, region, this.columns);
    if (end < 0) return;
    const { items, width, step } = stack;
    this.held = 0;
    const rest = this.lift(0, end);
    if (rest < 0) return;
    for (let at = width; at < rest; at += step) if (items[at]! >= 0 && essential[items[at]!]) items[at] = -1;
    this.deadline = deadline;
    this.isLate = false;
    this.walk(0, rest);
    if (this.isLate) this.emit();
  }

  /** The same for a region of one point, which every cube that meets it holds. Truth tables are made of these. */
  addPoint(cubes: Int32Array, count: number): void {
    for (let at = 0; at < count; at++) {
      if (cubes[at]! >= this.columns || this.essential[cubes[at]!]) return;
      this.holding[at] = cubes[at]!;
    }
    this.held = count;
    this.emit();
  }

  /** Moves the entries that contain the region to `holding`. Returns the list's new end, or -1 if one is essential. */
  private lift(from: number, to: number): number {
    const { items, width, step } = this.stack;
    for (let at = to - step; at >= from; at -= step) {
      let any = 0;
      for (let word = 0; word < width; word++) any |= items[at + word]!;
      if (any !== 0) continue;
      if (this.essential[(this.holding[this.held++] = items[at + width]!)]) return -1;
      to -= step;
      for (let word = 0; word < step; word++) items[at + word] = items[to + word]!;
    }
    return to;
  }

  /** Says whether it found a point that only the columns in `holding` hold. No other row from here then matters. */
  private walk(from: number, to: number): boolean {
    const { stack } = this;
    const held = this.held;
    let isLeast = false;
    let checked = 0;
    while (to > from && !(this.isLate ||= this.problem.work.spent > this.deadline || this.rows.end > MOST_ENTRIES)) {
      const forced = stack.force(from, to);
      if (forced < 0) break;
      if (forced === 0) {
        if (this.held > checked && this.holdsRow()) {
          isLeast = this.held === held;
          break;
        }
        checked = this.held;
        const bit = stack.choose(from, to);
        const before = this.held;
        stack.select(bit);
        const half = this.narrow(from, to, to);
        const isDone = half >= 0 && this.walk(to, half) && this.held === before;
        this.held = before;
        if (isDone) {
          isLeast = before === held;
          break;
        }
        stack.select(bit ^ 1);
      }
      to = this.narrow(from, to, from);
    }
    if (to === from) {
      this.emit();
      isLeast = this.held === held;
    }
    this.held = held;
    return isLeast;
  }

  private narrow(from: number, to: number, into: number): number {
    const end = this.stack.assign(from, to, into);
    return end < 0 ? end : this.lift(into, end);
  }

  /** Whether the columns in `holding` include all those of a recent row. */
  private holdsRow(): boolean {
    const { holding, held, marks, firstRow, nextRow } = this;
    const { starts, items } = this.rows;
    const mark = ++this.mark;
    for (let at = 0; at < held; at++) marks[holding[at]!] = mark;
    const { work } = this.problem;
    work.spent += 3 * held;
    for (let at = 0; at < held; at++) {
      for (
        let row = firstRow[holding[at]!]! - 1, left = RECENT_ROWS;
        row >= 0 && left > 0;
        row = nextRow[row]! - 1, left--
      ) {
        let entry = starts[row + 1]! - 1;
        while (entry >= starts[row]! && marks[items[entry]!] === mark) entry--;
        work.spent += 2 + starts[row + 1]! - entry;
        if (entry < starts[row]!) return true;
      }
    }
    return false;
  }

  private emit(): void {
    const { rows, holding, held } = this;
    if (this.holdsRow()) return;
    if (held === 1) this.essential[holding[0]!] = 1;
    for (let at = 0; at < held; at++) rows.push(holding[at]!);
    rows.close();
    let owner = holding[0]!;
    for (let at = 1; at < held; at++) if (this.firstRow[holding[at]!]! < this.firstRow[owner]!) owner = holding[at]!;
    this.firstRow[owner] = this.nextRow.push(this.firstRow[owner]!);
    this.problem.work.spent += 4 * held;
  }
}
