import type { Random } from '@decksmith/source';
import type { Work } from '../work.ts';
import { independentRows, relax, setFirstPrices, wholeBound } from './bounds.ts';
import { BranchAndBound } from './branch.ts';
import { coreOf } from './core.ts';
import { type Matrix, partsOf } from './matrix.ts';
import { LocalSearch } from './search.ts';

export interface CoveringEffort {
  /** Steps of local search without a gain, for each row. A small matrix gets more, since its steps are cheap. */
  readonly patience: number;
  /** Work for local search. */
  readonly search: number;
  /** Work for bounds and branching, and for the local search between them. With 0, there are none. */
  readonly proof: number;
}

export interface Covering {
  readonly columns: number[];
  /** No cover has fewer. */
  readonly bound: number;
}

/** A round of dominance that gains less than this is not worth another, unless a proof is wanted. */
const LEAST_GAIN = 0.15;

/** Covers a matrix in which every row has a column. */
export function solveCovering(matrix: Matrix, effort: CoveringEffort, work: Work, random: Random): Covering {
  const columns: number[] = [];
  const core = coreOf(matrix, columns, work, effort.proof > 0 ? 0.01 : LEAST_GAIN)!;
  let bound = columns.length;
  const prices = new Float64Array(effort.proof > 0 ? matrix.rows.count : 0);
  let [search, proof, entries] = [effort.search, effort.proof, core.rows.end];
  for (const part of partsOf(core)) {
    const seeker = new LocalSearch(part, work, random);
    const least = independentRows(part, work);
    const share = part.rows.end / entries;
    entries -= part.rows.end;

    let before = work.spent;
    const patience = effort.patience * (part.rows.count + Math.min(100, 4 * part.rows.count));
    let result: Covering;
    if (effort.proof > 0) {
      result = prove(part, seeker, least, prices, work.after(Math.max(share, 0.5) * proof), work);
      proof -= work.spent - before;
      before = work.spent;
    } else result = { columns: namesOf(part, seeker), bound: least };
    if (result.columns.length > result.bound) seeker.run(result.bound, work.after(share * search), patience);
    search -= work.spent - before;
    for (const name of seeker.best.length < result.columns.length ? namesOf(part, seeker) : result.columns)
      columns.push(name);
    bound += result.bound;
  }
  return { columns, bound };
}

const namesOf = ({ columnNames }: Matrix, { best }: LocalSearch): number[] =>
  best.map((column) => columnNames[column]!);

/** Local search and branching take turns of growing length, since either may be the one that ends the matter. */
function prove(
  part: Matrix,
  seeker: LocalSearch,
  least: number,
  prices: Float64Array,
  deadline: number,
  work: Work,
): Covering {
  setFirstPrices(part, prices);
  let columns = namesOf(part, seeker);
  let bound = least;
  for (let turn = 1e5 + 100 * part.rows.end; columns.length > bound; turn *= 4) {
    turn = Math.min(turn, (deadline - work.spent) / 6);
    seeker.run(bound, work.after(turn), Infinity);
    if (seeker.best.length < columns.length) columns = namesOf(part, seeker);
    if (columns.length === bound) break;
    const rounds = Math.min(3000, Math.max(1, turn / part.rows.end));
    bound = Math.max(bound, wholeBound(relax(part, prices, columns.length, rounds, work).bound));
    if (columns.length === bound) break;

    const isLast = deadline - work.spent < 16 * turn;
    const tree = new BranchAndBound(prices.slice(), work, isLast ? deadline : work.after(turn));
    columns = tree.below(part, columns.length) ?? columns;
    if (tree.isComplete) bound = columns.length;
    if (isLast) break;
  }
  return { columns, bound };
}
