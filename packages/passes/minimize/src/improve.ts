/**
 * Minimizes a function that has too many primes to list. Each round cuts the cubes back to what they alone hold, grows
 * those into a pool of primes, and covers the function afresh from the pool and the cover that it had.
 */
import { type Cover, CubeIndex, listLiterals, listOutputs } from '@decksmith/logic';
import { type CoveringEffort, solveCovering } from './covering/solve.ts';
import { CubeSet } from './cubes/cube-set.ts';
import { byOutput } from './cubes/merge.ts';
import { Expander } from './expand.ts';
import type { Problem } from './problem.ts';
import { reduceEach, reduceInTurn } from './reduce.ts';
import { rowsOf } from './rows.ts';

export interface ImproveEffort {
  /** Rounds in a row that may bring no gain, and the work after which no more such rounds start. */
  readonly idleRounds: number;
  readonly idleWork: number;
  /** Primes that are grown from each cube in a round. */
  readonly variants: number;
  /** No round starts after this much work. */
  readonly work: number;
}

/** A pool is kept for the next round until it has this many times the cubes of the cover. */
const MOST_POOL = 10;
/** A cover with more connections than this for each cube is not worth taking apart. */
const MOST_SHARING = 6;
const COVERING: CoveringEffort = { patience: 4, search: 2e7, proof: 0 };
/** Work for the rows, for each column. */
const ROW_WORK = 3e4;

/** A cover of primes, none of which can be left out. */
export function firstCover(problem: Problem): Cover {
  const primes = new Expander(problem).expandAll(problem.on);
  const cover = coverFrom(problem, primes, primes);
  problem.consult(cover);
  return cover;
}

export function improve(problem: Problem, cover: Cover, effort: ImproveEffort): Cover {
  const expander = new Expander(problem);
  const { work } = problem;
  const deadline = work.after(effort.work);
  let lastGain = work.spent;
  let last: Cover | undefined;
  for (let idle = 0; idle < effort.idleRounds && work.spent < Math.min(deadline, lastGain + effort.idleWork); idle++) {
    const pool = new CubeSet(cover, 4 * cover.size);
    pool.addAll(cover);
    if (last && last.size < MOST_POOL * cover.size) pool.addAll(last);
    const reduced = reduceEach(problem, cover);
    const targets = new CubeIndex(reduced);
    for (let cube = 0; cube < reduced.size; cube++) {
      for (let variant = 0, hasChoice = true; hasChoice && variant < effort.variants; variant++) {
        hasChoice = expander.expand(reduced, cube, targets, undefined, variant + idle === 0 ? 0 : 2);
        pool.add(expander.cube);
      }
    }
    if (idle > 0) pool.addAll(primesOfEachOutput(problem, expander, cover));
    const other = expander.expandAll(reduceInTurn(problem, cover));
    pool.addAll(other);

    const best = [coverFrom(problem, pool.cover, cover), other, cover].reduce((a, b) => (b.size < a.size ? b : a));
    if (best.size < cover.size) [idle, lastGain] = [-1, work.spent];
    cover = best;
    last = pool.cover;
  }
  return cover;
}

/** Large primes that feed few outputs. They lead out of a cover whose small cubes are each shared by many. */
function primesOfEachOutput(problem: Problem, expander: Expander, cover: Cover): Cover {
  const connections = cover.totalConnections();
  if (connections === cover.size || connections > MOST_SHARING * cover.size) return cover;
  const alone = reduceEach(problem, byOutput(cover));
  for (let cube = 0; cube < alone.size; cube++) expander.raiseInputs(alone, cube);
  return expander.expandAll(alone);
}

/** A small cover from a pool that includes the cubes of a given one. */
export function coverFrom(problem: Problem, pool: Cover, cover: Cover): Cover {
  const matrix = rowsOf(problem, pool, regionsOf(problem, cover), 1e6 + ROW_WORK * pool.size, false)!;
  return pool.pick(solveCovering(matrix, COVERING, problem.work, problem.random).columns);
}

/** Cubes that hold the ON-set and otherwise only listed don't-cares, each within one cube of a cover. */
export function regionsOf({ on, off }: Problem, cover: Cover): Cover {
  if (!off) return cover;
  const { stride, inputWords } = on;
  const index = new CubeIndex(cover);
  const [literals, outputs] = [new Int32Array(on.inputs), new Int32Array(on.outputs)];
  const pieces = new CubeSet(on, on.size, inputWords);
  const piece = new Int32Array(stride);
  for (let cube = 0; cube < on.size; cube++) {
    const count = listLiterals(on.words, cube * stride, inputWords, literals);
    for (let fed = listOutputs(on.words, cube * stride, on, outputs); fed-- > 0;) {
      for (let met = index.meeting(literals, count, outputs[fed]!); met-- > 0;) {
        for (let word = 0; word < inputWords; word++)
          piece[word] = on.words[cube * stride + word]! & cover.words[index.found[met]! * stride + word]!;
        pieces.cover.setOutput(pieces.add(piece), outputs[fed]!, true);
      }
    }
  }
  return pieces.cover;
}
