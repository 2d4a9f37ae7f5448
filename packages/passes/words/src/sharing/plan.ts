/**
 * Chooses which cones to merge, each with at most one other.
 *
 * Two cares can only exclude each other if they read a source in common. So each cone is filed under the sources of its
 * care, and is compared with a bounded number of the cones that are filed there.
 */
import { addTo } from '@decksmith/ir';
import type { Care, Product } from './care.ts';
import type { Cone } from './cones.ts';
import { ExclusionProver, separator } from './exclusion.ts';
import { COST, type GateGraph } from './gate-graph.ts';
import { LoopGuard } from './loops.ts';
import { matchCones, type Pair } from './match.ts';

export interface Merge {
  readonly pairs: readonly Pair[];
  /** A sum, or its complement, that is 1 when the first gates of the pairs matter, and 0 when the second do. */
  readonly select: { readonly sum: readonly Product[]; readonly isInverted: boolean };
}

/** The nodes that are searched for a care's sources, the cones taken from each source, and those that are matched. */
const MOST_SEARCHED = 200;
const MOST_PER_SOURCE = 48;
const MOST_MATCHED = 12;
/** The estimate is rough, so a merge must save this much, and this share of the smaller cone. */
const LEAST_GAIN = 1;
const LEAST_SHARE = 0.1;

export function planMerges(graph: GateGraph, cones: readonly Cone[]): Merge[] {
  const planner = new Planner(graph);
  try {
    return cones.toSorted((a, b) => b.cost - a.cost).flatMap((cone) => planner.offer(cone) ?? []);
  } finally {
    planner.release();
  }
}

class Planner {
  private readonly filed = new Map<number, Cone[]>();
  private readonly taken = new Set<Cone>();
  private readonly loops: LoopGuard;
  private madeProver: ExclusionProver | undefined;

  constructor(private readonly graph: GateGraph) {
    this.loops = new LoopGuard(graph);
  }

  /** Merges a cone with the best of those that came before, or files it. */
  offer(cone: Cone): Merge | undefined {
    const sources = this.sourcesOf(cone.care);
    const matches = this.candidates(cone, sources)
      .map((other) => ({ other, ...matchCones(this.graph, other, cone) }))
      .sort((a, b) => b.gain - a.gain);
    for (const { other, pairs, gain } of matches) {
      const select = this.selectFor(other.care, cone.care, pairs, gain - Math.max(LEAST_GAIN, LEAST_SHARE * cone.cost));
      if (!select) continue;
      this.taken.add(other);
      return { pairs, select };
    }
    for (const source of sources) addTo(this.filed, source, cone);
    return undefined;
  }

  release(): void {
    this.madeProver?.release();
  }

  private get prover(): ExclusionProver {
    return (this.madeProver ??= new ExclusionProver(this.graph));
  }

  /** Those whose cares have the most sources in common with this one's, and were never seen to hold with it. */
  private candidates(cone: Cone, sources: readonly number[]): Cone[] {
    const counts = new Map<Cone, number>();
    for (const source of sources) {
      for (const other of this.filed.get(source)?.slice(-MOST_PER_SOURCE).reverse() ?? [])
        if (other.care !== cone.care && !this.taken.has(other)) counts.set(other, (counts.get(other) ?? 0) + 1);
    }
    return [...counts]
      .filter(([other]) => !this.prover.areSeenTogether(other.care, cone.care))
      .sort(([, a], [, b]) => b - a)
      .slice(0, MOST_MATCHED)
      .map(([other]) => other);
  }

  /** A select that costs no more than `budget` and closes no loop, if the cares exclude each other. */
  private selectFor(first: Care, second: Care, pairs: readonly Pair[], budget: number): Merge['select'] | undefined {
    if (budget < 0) return undefined;
    const { graph } = this;
    const forFirst = separator(graph, first, second);
    const forSecond = separator(graph, second, first);
    const sums = forFirst && forSecond ? [forFirst, forSecond] : [first.products, second.products];
    const affordable = sums
      .map((sum, side) => ({ sum, side, cost: COST.and * (sum.flat().length - 1) }))
      .filter(({ cost }) => cost <= budget)
      .sort((a, b) => a.cost - b.cost);
    if (affordable.length === 0) return undefined;
    if (!forFirst && !this.prover.areExclusive(first, second)) return undefined;
    const chosen = affordable.find(({ sum }) => this.loops.admit(pairs, sum.flat()));
    return chosen && { sum: chosen.sum, isInverted: chosen.side === 1 };
  }

  private sourcesOf({ products }: Care): number[] {
    const reached = new Set(products.flat().map((literal) => literal >> 1));
    const sources: number[] = [];
    for (const node of reached) {
      const { kind, operands } = this.graph.nodes[node]!;
      if (kind === 'source') sources.push(node);
      else if (reached.size < MOST_SEARCHED) for (const operand of operands) reached.add(operand >> 1);
    }
    return sources;
  }
}
