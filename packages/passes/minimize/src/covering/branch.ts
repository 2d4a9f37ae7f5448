/**
 * Branch and bound. Each node is shrunk to its core and split into independent parts. The Lagrangian bound prunes it,
 * or settles the columns whose reduced cost is too high or too low; otherwise one column is taken and then refused.
 */
import type { Work } from '../work.ts';
import { independentRows, relax, type Relaxation, wholeBound } from './bounds.ts';
import { coreOf, coverWith } from './core.ts';
import { type Matrix, partsOf, without } from './matrix.ts';

const ROUNDS = 120;
/** Entries in the matrices that are open at once, which bounds both the memory and the depth. */
const MOST_HELD = 1.5e7;
const LEAST_HELD = 5000;

export class BranchAndBound {
  /** Whether every branch so far was searched to its end. */
  isComplete = true;
  private held = 0;

  constructor(
    private readonly prices: Float64Array,
    private readonly work: Work,
    private readonly deadline: number,
  ) {}

  /** The names of a smallest cover, if there is one of fewer than `limit` columns. */
  below(given: Matrix, limit: number): number[] | undefined {
    const chosen: number[] = [];
    let best: number[] | undefined;
    for (let matrix: Matrix | undefined = given; (matrix = coreOf(matrix, chosen, this.work));) {
      const room = limit - chosen.length;
      if (room <= 0) break;
      if (matrix.rows.count === 0) return chosen;
      if (this.work.spent > this.deadline || this.held > MOST_HELD) {
        this.isComplete = false;
        break;
      }
      if (independentRows(matrix, this.work) >= room) break;
      const relaxation = relax(matrix, this.prices, room, ROUNDS, this.work);
      if (wholeBound(relaxation.bound) >= room) break;

      const goneRows = new Uint8Array(matrix.rows.count);
      const goneColumns = new Uint8Array(matrix.columns.count);
      if (!settle(matrix, relaxation, room, chosen, goneRows, goneColumns)) {
        const parts = partsOf(matrix);
        if (parts.length > 1) return this.eachOf(parts, room)?.concat(chosen) ?? best;
        const column = mostWanted(matrix, relaxation);
        const rest = this.taking(matrix, column, room);
        if (rest) limit = (best = [...chosen, matrix.columnNames[column]!, ...rest]).length;
        goneColumns[column] = 1;
      }
      matrix = without(matrix, goneRows, goneColumns);
    }
    return best;
  }

  private taking(matrix: Matrix, column: number, room: number): number[] | undefined {
    const goneRows = new Uint8Array(matrix.rows.count);
    coverWith(matrix.columns, column, goneRows);
    const prices = this.prices.slice();
    const size = LEAST_HELD + matrix.rows.end + prices.length;
    this.held += size;
    const rest = this.below(without(matrix, goneRows, new Uint8Array(matrix.columns.count)), room - 1);
    this.held -= size;
    this.prices.set(prices);
    return rest;
  }

  /** Each part may take the room that the others' bounds leave. */
  private eachOf(parts: readonly Matrix[], room: number): number[] | undefined {
    const bounds = parts.map((part) => wholeBound(relax(part, this.prices, room, 1, this.work).bound));
    let others = bounds.reduce((sum, bound) => sum + bound);
    const all: number[] = [];
    for (const [index, part] of parts.entries()) {
      others -= bounds[index]!;
      const cover = this.below(part, room - others - all.length);
      if (!cover) return undefined;
      for (const name of cover) all.push(name);
    }
    return all;
  }
}

/** Refuses the columns that no better cover has, and takes those that every one has. Says whether there were any. */
function settle(
  { columns, columnNames }: Matrix,
  { bound, costs }: Relaxation,
  room: number,
  chosen: number[],
  goneRows: Uint8Array,
  goneColumns: Uint8Array,
): boolean {
  let any = false;
  for (let column = 0; column < columns.count; column++) {
    if (wholeBound(bound + Math.abs(costs[column]!)) < room) continue;
    any = true;
    goneColumns[column] = 1;
    if (costs[column]! > 0) continue;
    chosen.push(columnNames[column]!);
    coverWith(columns, column, goneRows);
  }
  return any;
}

/** A column that the relaxation is unsure of, and whose rows have few others, so that both branches gain. */
function mostWanted({ rows, columns }: Matrix, { shares }: Relaxation): number {
  let [best, most] = [0, -1];
  for (let column = 0; column < columns.count; column++) {
    let need = 0;
    for (let at = columns.starts[column]!; at < columns.starts[column + 1]!; at++)
      need += 1 / rows.length(columns.items[at]!);
    const score = need * (0.001 + shares[column]! * (1 - shares[column]!));
    if (score > most) [best, most] = [column, score];
  }
  return best;
}
