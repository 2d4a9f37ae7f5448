/** Which of some points can share a product term. A set of them can if the smallest cube around it is an implicant. */
import type { Cover } from '@decksmith/logic';
import { Lists } from '../covering/matrix.ts';
import { CubeSet } from '../cubes/cube-set.ts';
import type { Expander } from '../expand.ts';
import type { Problem } from '../problem.ts';

const MOST_GROUPS = 200_000;

export class Groups {
  readonly points: Cover;
  /** For each point, a cube around all the primes that hold it. */
  private readonly reaches: Cover;
  /** For each point, the others that it can share a term with. */
  private readonly partners: number[][] = [];
  private readonly trial: Int32Array;

  constructor(
    private readonly problem: Problem,
    private readonly expander: Expander,
  ) {
    this.points = problem.on.like();
    this.reaches = problem.on.like();
    this.trial = new Int32Array(problem.on.stride);
  }

  add(words: Int32Array): void {
    const { points, reaches, partners } = this;
    const point = points.add(words);
    reaches.add(this.expander.reachOf(words));
    const [reach, own] = [reaches.cube(point), [] as number[]];
    for (let other = 0; other < point; other++) {
      if (!this.holds(reach, other) || !this.holds(reaches.cube(other), point) || !this.fits(words, other)) continue;
      own.push(other);
      partners[other]!.push(point);
    }
    partners.push(own);
    this.problem.work.spent += 2 * point;
  }

  /** The size of a set of points of which no two can share a term. */
  loners(): number {
    const { partners } = this;
    const barred = new Uint8Array(partners.length);
    let count = 0;
    for (const point of [...partners.keys()].sort((a, b) => partners[a]!.length - partners[b]!.length)) {
      if (barred[point]) continue;
      count++;
      for (const other of partners[point]!) barred[other] = 1;
    }
    return count;
  }

  /** Every largest set that can share a term, and perhaps some smaller ones; or undefined if that takes too long. */
  list(deadline: number): { hulls: Cover; members: Lists } | undefined {
    const { points, problem } = this;
    const hulls = new CubeSet(points, points.size);
    const members = new Lists();

    /** Each set is found from its first point. `later` may still join it; a set that takes in an `earlier` one is known. */
    const grow = (hull: Int32Array, inside: number[], later: number[], earlier: number[]): boolean => {
      if ((problem.work.spent += 100 + 4 * (later.length + earlier.length)) > deadline || members.count > MOST_GROUPS)
        return false;
      const whole = later.reduce((cube, point) => this.widened(cube, point), hull);
      if (later.length < 2 || problem.allows(whole)) {
        if (earlier.some((point) => this.fits(whole, point)) || hulls.add(whole) < members.count) return true;
        for (const point of [...inside, ...later]) members.push(point);
        members.close();
        return true;
      }
      const passed = [...earlier];
      for (const [at, point] of later.entries()) {
        const wider = this.widened(hull, point);
        if (!passed.some((other) => this.holds(wider, other))) {
          const [within, rest] = [[...inside, point], [] as number[]];
          for (const other of later.slice(at + 1)) {
            if (this.holds(wider, other)) within.push(other);
            else if (this.fits(wider, other)) rest.push(other);
          }
          if (!grow(wider, within, rest, passed)) return false;
        }
        passed.push(point);
      }
      return true;
    };
    const isComplete = this.partners.every((partners, point) =>
      grow(
        points.cube(point),
        [point],
        partners.filter((other) => other > point),
        partners.filter((other) => other < point),
      ),
    );
    return isComplete ? { hulls: hulls.cover, members } : undefined;
  }

  private holds(cube: Int32Array, point: number): boolean {
    const { words, stride } = this.points;
    for (let word = 0; word < stride; word++) if (words[point * stride + word]! & ~cube[word]!) return false;
    return true;
  }

  private widened(cube: Int32Array, point: number): Int32Array {
    const { words, stride } = this.points;
    this.problem.work.spent += 30;
    return cube.map((bits, word) => bits | words[point * stride + word]!);
  }

  private fits(cube: Int32Array, point: number): boolean {
    const { trial } = this;
    const { words, stride } = this.points;
    for (let word = 0; word < stride; word++) trial[word] = cube[word]! | words[point * stride + word]!;
    return this.problem.allows(trial);
  }
}
