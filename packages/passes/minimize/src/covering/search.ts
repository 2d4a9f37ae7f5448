/**
 * Local search for a small cover, with row weights (after Gao, Yao, Weise and Li, 2015).
 *
 * It holds one column fewer than the best cover so far. Each step drops the column that is missed least, adds the best
 * column of a random uncovered row, and makes one row that is still uncovered weigh more, so that hard rows win out.
 */
import type { Random } from '@decksmith/source';
import type { Work } from '../work.ts';
import type { Matrix } from './matrix.ts';

/** Weights start high, which keeps the first steps near the greedy choice, as short runs need. */
const FIRST_WEIGHT = 100;
/** A weight grows by this over the size of the cover. A small cover has few free moves, and needs a harder push. */
const GROWTH = 400;
/** The search ends before the sum of the weights, and so a score, could overflow. */
const MOST_GROWTH = 4e8;

export class LocalSearch {
  /** The smallest cover so far. */
  best: number[] = [];
  /** For a column that is out, the weight that it would cover. For one that is in, minus the weight that only it covers. */
  private readonly scores: Int32Array;
  /** The step at which a column last moved; of two equal columns, the one that has waited longer goes first. */
  private readonly moved: Int32Array;
  private readonly weights: Int32Array;
  /** How many chosen columns each row has, and the XOR of their indices, which names the only one. */
  private readonly counts: Int32Array;
  private readonly owners: Int32Array;
  private readonly chosen: Int32Array;
  private size = 0;
  private readonly open: Int32Array;
  private readonly openAt: Int32Array;
  private openCount: number;
  private step = 0;

  /** Starts from a greedy cover. */
  constructor(
    private readonly matrix: Matrix,
    private readonly work: Work,
    private readonly random: Random,
  ) {
    const { rows, columns } = matrix;
    this.scores = new Int32Array(columns.count);
    this.moved = new Int32Array(columns.count);
    this.chosen = new Int32Array(columns.count);
    this.weights = new Int32Array(rows.count).fill(FIRST_WEIGHT);
    this.counts = new Int32Array(rows.count);
    this.owners = new Int32Array(rows.count);
    this.open = new Int32Array(rows.count);
    this.openAt = new Int32Array(rows.count);
    this.openCount = rows.count;
    for (let row = 0; row < rows.count; row++) this.open[row] = this.openAt[row] = row;
    for (let column = 0; column < columns.count; column++) this.scores[column] = FIRST_WEIGHT * columns.length(column);

    for (const row of Array.from(this.open).sort((a, b) => rows.length(a) - rows.length(b))) {
      if (this.counts[row] === 0) this.add(this.bestOf(row, -1));
    }
    this.record();
  }

  /** Goes on until the cover has `enough` columns, or the deadline, or `patience` steps without a gain. */
  run(enough: number, deadline: number, patience: number): void {
    const { work, open, weights } = this;
    const growth = Math.ceil(GROWTH / Math.max(16, this.best.length));
    let added = -1;
    for (
      let stop = this.step + patience;
      this.best.length > enough && this.step < stop && this.step * growth < MOST_GROWTH && work.spent < deadline;
    ) {
      this.step++;
      const dropped = this.size > 0 ? this.drop(this.weakest(added)) : -1;
      added = this.bestOf(open[this.random.below(this.openCount)]!, dropped);
      this.add(added);
      if (this.openCount === 0) {
        this.record();
        stop = this.step + patience;
        continue;
      }
      const row = open[this.random.below(this.openCount)]!;
      weights[row]! += growth;
      this.shift(row, growth);
    }
  }

  /** Keeps the cover, without any column that it does not need, and then gives up one more. */
  private record(): void {
    let weakest = this.weakest(-1);
    for (; this.scores[this.chosen[weakest]!] === 0; weakest = this.weakest(-1)) this.drop(weakest);
    this.best = Array.from(this.chosen.subarray(0, this.size));
    this.drop(weakest);
  }

  /** The place in `chosen` of the column that is missed least. */
  private weakest(spared: number): number {
    const { chosen, scores, moved, size } = this;
    let best = 0;
    let most = -0x3fffffff;
    for (let at = 0; at < size; at++) {
      const column = chosen[at]!;
      const score = scores[column]!;
      if (score < most || column === spared || (score === most && moved[column]! >= moved[chosen[best]!]!)) continue;
      best = at;
      most = score;
    }
    this.work.spent += 20 + size;
    return best;
  }

  private bestOf(row: number, barred: number): number {
    const { scores, moved } = this;
    const { starts, items } = this.matrix.rows;
    let best = items[starts[row]!]!;
    let most = -1;
    for (let at = starts[row]!, end = starts[row + 1]!; at < end; at++) {
      const column = items[at]!;
      const score = scores[column]!;
      if (score < most || column === barred || (score === most && moved[column]! >= moved[best]!)) continue;
      best = column;
      most = score;
    }
    return best;
  }

  private add(column: number): void {
    const { scores, weights, counts, owners, open, openAt } = this;
    const { columns } = this.matrix;
    const score = scores[column]!;
    for (let entry = columns.starts[column]!, end = columns.starts[column + 1]!; entry < end; entry++) {
      const row = columns.items[entry]!;
      if (++counts[row]! === 2) scores[owners[row]!]! += weights[row]!;
      owners[row]! ^= column;
      if (counts[row] !== 1) continue;
      const last = open[--this.openCount]!;
      open[(openAt[last] = openAt[row]!)] = last;
      this.shift(row, -weights[row]!);
    }
    scores[column] = -score;
    this.moved[column] = this.step;
    this.chosen[this.size++] = column;
    this.work.spent += 20 + 3 * columns.length(column);
  }

  private drop(place: number): number {
    const { scores, weights, counts, owners, chosen } = this;
    const { columns } = this.matrix;
    const column = chosen[place]!;
    const score = scores[column]!;
    chosen[place] = chosen[--this.size]!;
    for (let entry = columns.starts[column]!, end = columns.starts[column + 1]!; entry < end; entry++) {
      const row = columns.items[entry]!;
      owners[row]! ^= column;
      if (--counts[row]! === 1) scores[owners[row]!]! -= weights[row]!;
      if (counts[row] !== 0) continue;
      this.open[(this.openAt[row] = this.openCount++)] = row;
      this.shift(row, weights[row]!);
    }
    scores[column] = -score;
    this.moved[column] = this.step;
    this.work.spent += 20 + 3 * columns.length(column);
    return column;
  }

  private shift(row: number, change: number): void {
    const { scores } = this;
    const { starts, items } = this.matrix.rows;
    const end = starts[row + 1]!;
    for (let at = starts[row]!; at < end; at++) scores[items[at]!]! += change;
    this.work.spent += end - starts[row]!;
  }
}
