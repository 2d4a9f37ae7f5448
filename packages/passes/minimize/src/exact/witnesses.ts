/**
 * A lower bound for a function with too many primes to list.
 *
 * Any cover must hold a given sample of the ON-set, so the fewest terms that hold the sample are a bound. They are found
 * exactly. If they are fewer than the best cover's, they are grown into primes, and points that those miss join the
 * sample. It ends when the bound meets the cover, or when the primes miss nothing and are themselves a minimum.
 */
import { type Cover, CubeIndex, listLiterals } from '@decksmith/logic';
import { matrixOf } from '../covering/matrix.ts';
import { solveCovering } from '../covering/solve.ts';
import { CubeSet } from '../cubes/cube-set.ts';
import { joined } from '../cubes/merge.ts';
import { Expander } from '../expand.ts';
import { coverFrom, regionsOf } from '../improve.ts';
import type { Problem, Solution } from '../problem.ts';
import { Groups } from './groups.ts';
import { Loners } from './loners.ts';

export function boundBySample(problem: Problem, { cover, bound }: Solution, allowance: number): Solution {
  const { work, random } = problem;
  const deadline = work.after(allowance);
  const expander = new Expander(problem);
  const groups = new Groups(problem, expander);
  const loners = new Loners(problem, joined(cover, problem.dontCare));
  const regions = regionsOf(problem, cover);
  const targets = new CubeIndex(cover);

  for (let terms = cover.like(); bound < cover.size && work.spent < deadline;) {
    const before = groups.points.size;
    for (const point of before === 0
      ? ownPoints(cover, regions, loners, problem)
      : missedBy(terms, regions, loners, problem)) {
      if (work.spent < deadline) groups.add(point);
    }
    // A guess may have kept apart two points that can share a term.
    if (groups.points.size === before || problem.gaps.hasGuessed) break;
    bound = Math.max(bound, groups.loners());
    const found = bound < cover.size && groups.list(deadline);
    if (!found || problem.gaps.hasGuessed) break;
    const matrix = matrixOf(found.members.transposed(groups.points.size), found.hulls.size);
    const share = (deadline - work.spent) / 8;
    const covering = solveCovering(matrix, { patience: 10, search: share, proof: share }, work, random);
    bound = Math.max(bound, covering.bound);
    if (bound >= cover.size) break;

    terms = cover.like();
    for (const hull of covering.columns) {
      expander.expand(found.hulls, hull, targets, undefined, 1);
      terms.add(expander.cube);
    }
    const pool = new CubeSet(cover, 2 * cover.size);
    pool.addAll(joined(cover, terms));
    const better = coverFrom(problem, pool.cover, cover);
    if (better.size < cover.size) cover = better;
  }
  return { cover, bound };
}

/** For each region that the terms leave partly uncovered, one such point. */
function missedBy(terms: Cover, regions: Cover, loners: Loners, problem: Problem): Int32Array[] {
  const barred = new CubeIndex(joined(terms, problem.dontCare));
  return regions.indices().flatMap((cube) => pointOf(regions, cube, barred, loners, problem));
}

/** The first sample: for each cube of the cover, a point that no other holds. */
function ownPoints(cover: Cover, regions: Cover, loners: Loners, problem: Problem): Int32Array[] {
  if (regions !== cover) return missedBy(cover.like(), regions, loners, problem);
  const barred = new CubeIndex(joined(cover, problem.dontCare));
  return cover.indices().flatMap((cube) => {
    barred.withdraw(cube);
    const points = pointOf(cover, cube, barred, loners, problem);
    barred.enter(cube);
    return points;
  });
}

/** A point of a region, for a random one of its outputs, that no barred cube holds; or none. */
function pointOf(
  regions: Cover,
  cube: number,
  barred: CubeIndex,
  loners: Loners,
  { gaps, random }: Problem,
): Int32Array[] {
  const [region, literals] = [regions.cube(cube), new Int32Array(regions.inputs)];
  const count = listLiterals(region, 0, regions.inputWords, literals);
  const output = random
    .shuffled(regions.outputsOf(cube))
    .find((one) => gaps.find(barred, barred.meeting(literals, count, one), region) && !gaps.isGuess);
  return output === undefined ? [] : [loners.pointIn(gaps.gap, region, output, barred)];
}
