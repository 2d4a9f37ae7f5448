/**
 * Multiple-output minimization with don't-cares, for the fewest product terms and then few literals.
 *
 * 1. If the primes can all be listed, the function becomes a covering problem (the method of MOMIN). Essentials and
 *    dominance shrink it, local search solves it, and branch and bound proves the answer if that is asked for.
 * 2. Otherwise pools of primes are grown from a cover and solved in the same way, and a sample of points gives the bound.
 * 3. Connections and literals that the cover does not need are removed.
 */
import type { Cover, TwoLevel } from '@decksmith/logic';
import { type PassResult, Random } from '@decksmith/source';
import { solveCovering } from './covering/solve.ts';
import { boundBySample } from './exact/witnesses.ts';
import { firstCover, improve } from './improve.ts';
import { type Allowance, type Effort, type Plan, plansFor, RESERVE } from './plans.ts';
import { allPrimes } from './primes/all-primes.ts';
import { Problem, type Solution } from './problem.ts';
import { rowsOf } from './rows.ts';
import { makeSparse } from './sparse.ts';
import { Work } from './work.ts';

export interface MinimizeOptions {
  readonly effort?: Effort | undefined;
  /** Whether to seek a proof that no cover has fewer terms. */
  readonly exact?: boolean | undefined;
}

export interface MinimizeStats {
  /** No cover has fewer terms. It is weak unless `exact` was set. */
  readonly bound: number;
  readonly work: number;
}

/** What any call costs, however small the function. */
const CALL_WORK = 3e4;
/** These bound the memory, however large the function. */
const MOST_PRIME_WORDS = 3e6;
const MOST_DIAGRAM_STEPS = 2e6;

export function minimize(
  logic: TwoLevel,
  { effort = 'default', exact = false }: MinimizeOptions = {},
): PassResult<Cover, MinimizeStats> {
  const problem = new Problem(logic, new Work(), new Random(1), RESERVE[effort] * (exact ? 2 : 1));
  let best: Solution | undefined = problem.on.size === 0 ? { cover: problem.on, bound: 0 } : undefined;
  for (const plan of plansFor(effort, exact)) {
    if (best && best.bound === best.cover.size) break;
    const { cover, bound } = fromAllPrimes(problem, plan) ?? fromPools(problem, plan, best);
    problem.consult(cover);
    best = {
      cover: best && best.cover.size <= cover.size ? best.cover : makeSparse(problem, cover),
      bound: Math.max(bound, best?.bound ?? 0),
    };
  }
  const cover = best!.cover.size > problem.on.size ? makeSparse(problem, firstCover(problem)) : best!.cover;
  return {
    output: cover,
    stats: { bound: Math.max(best!.bound, Math.min(1, cover.size)), work: CALL_WORK + problem.work.spent },
    diagnostics: [],
  };
}

function fromAllPrimes(problem: Problem, plan: Plan): Solution | undefined {
  const { on, dontCare, off, work, random } = problem;
  const size = on.totalConnections() + (off ?? dontCare).totalConnections();
  const allowed = ([fixed, each]: Allowance): number => fixed + each * size;
  const most = Math.min(allowed(plan.primes), MOST_PRIME_WORDS / on.stride);
  const primes = allPrimes(problem, most, Math.min(allowed(plan.diagram), MOST_DIAGRAM_STEPS));
  const rows = primes && rowsOf(problem, primes, on, allowed(plan.rows), true);
  if (!rows) return undefined;
  const { columns, bound } = solveCovering(rows, plan.covering, work, random);
  return { cover: primes.pick(columns), bound };
}

function fromPools(problem: Problem, plan: Plan, known: Solution | undefined): Solution {
  const before = problem.work.spent;
  const start = known ?? { cover: firstCover(problem), bound: 0 };
  // A round takes several times as long as the first cover did.
  const solution =
    problem.work.spent - before > plan.improve.work
      ? start
      : { ...start, cover: improve(problem, start.cover, plan.improve) };
  return plan.sample > 0 ? boundBySample(problem, solution, plan.sample) : solution;
}
