/**
 * A function to be minimized, and the one question that expansion asks of it: may this product feed that output?
 *
 * No OFF-set is ever computed. Where the function comes with one, a product must miss it. Otherwise the ON-set and the
 * don't-cares must cover the product, which few of their cubes meet.
 */
import { type Cover, CubeIndex, listLiterals, listOutputs, type TwoLevel } from '@decksmith/logic';
import type { Random } from '@decksmith/source';
import { GapFinder } from './cubes/gaps.ts';
import { byOutput, joined, mergeNeighbours, shareProducts } from './cubes/merge.ts';
import type { Work } from './work.ts';

/** Smaller covers are not worth merging first. */
const MERGE_FROM = 256;
/** Words in a cover that may be copied for each output. */
const MOST_SPLIT = 1 << 21;

export interface Solution {
  readonly cover: Cover;
  /** No cover has fewer cubes. */
  readonly bound: number;
}

export class Problem {
  readonly on: Cover;
  /** The free points that `on` or a cover's cubes may hold. With an OFF-set it is empty, and only `on` matters. */
  readonly dontCare: Cover;
  readonly off: Cover | undefined;
  readonly gaps: GapFinder;
  private bounds: CubeIndex | undefined;
  private readonly literals: Int32Array;
  private readonly outputs: Int32Array;

  /** @param reserve Work for hard questions of containment. */
  constructor(
    { on, dontCare, off }: TwoLevel,
    readonly work: Work,
    readonly random: Random,
    reserve = Infinity,
  ) {
    this.on = compact(on);
    this.dontCare = dontCare ? compact(dontCare) : on.like(0);
    this.off = off && compact(off);
    this.gaps = new GapFinder(on.inputWords, work, reserve);
    this.literals = new Int32Array(on.inputs);
    this.outputs = new Int32Array(on.outputs);
  }

  /** Answers from now on with a cover of the function, whose larger cubes make that quicker. */
  consult(cover: Cover): void {
    if (!this.off) this.bounds = indexOf(joined(cover, this.dontCare));
  }

  /** Whether a cube may feed all its outputs. */
  allows(cube: Int32Array): boolean {
    const count = listLiterals(cube, 0, this.on.inputWords, this.literals);
    for (let at = listOutputs(cube, 0, this.on, this.outputs); at-- > 0;) {
      if (!this.mayFeed(cube, this.literals, count, this.outputs[at]!)) return false;
    }
    return true;
  }

  /** Whether a product, given both as words and as a list, may feed an output. */
  mayFeed(cube: Int32Array, literals: Int32Array, count: number, output: number): boolean {
    const bounds = (this.bounds ??= indexOf(this.off ?? joined(this.on, this.dontCare)));
    const met = bounds.meeting(literals, count, output, this.off ? 1 : 0x3fffffff);
    this.work.spent += 8 + 4 * bounds.visits;
    bounds.visits = 0;
    return this.off ? met === 0 : met > 0 && !this.gaps.find(bounds, met, cube);
  }
}

/** The same function in fewer cubes, at little cost. */
export function compact(cover: Cover): Cover {
  const shared = shareProducts(cover);
  return shared.size < MERGE_FROM ? shared : mergeNeighbours(shared);
}

function indexOf(cover: Cover): CubeIndex {
  const connections = cover.totalConnections();
  const isSparse = 4 * connections < cover.size * cover.outputs && connections * cover.stride < MOST_SPLIT;
  return new CubeIndex(isSparse && cover.size > 32 ? byOutput(cover) : cover);
}
