/**
 * Anti-unification of two cones: which of their gates can be one, and which operands then need a multiplexer.
 *
 * 1. The roots of each kind are paired in order of depth, once from each end, since the widths may differ.
 * 2. A pair of gates pairs its operands by likeness. Two gates of one kind that are still free become a pair in turn.
 * 3. From the leaves up, a pair is undone if its multiplexers cost more than it saves.
 */
import { HIGH, type Literal, LOW } from '@decksmith/logic';
import type { Cone } from './cones.ts';
import { COST, costOf, type GateGraph } from './gate-graph.ts';

/** An operand of the first cone and one of the second. */
export type Couple = readonly [Literal, Literal];

/** A couple or its complement, whichever has a plain first operand. One multiplexer serves both. */
export const upright = ([a, b]: Couple): Couple => [a & ~1, b ^ (a & 1)];

export interface Pair {
  readonly first: number;
  readonly second: number;
  readonly operands: readonly Couple[];
}

export interface Match {
  readonly pairs: readonly Pair[];
  /** The area that is saved, apart from the logic of the select signal. */
  readonly gain: number;
}

/** The operands of wider gates are paired by position, apart from those that both have. */
const MOST_COMPARED = 8;
const LOOKAHEAD = 2;
const LIKENESS = { same: 8, coupled: 6, gates: 2, leaves: 1, unlike: 0 } as const;
const MOST_ARMS = 64;

export function matchCones(graph: GateGraph, first: Cone, second: Cone): Match {
  const [ofFirst, ofSecond] = [first, second].map(({ roots }) =>
    (['xor', 'and'] as const).map((kind) => roots.filter((root) => graph.nodes[root]!.kind === kind)),
  ) as [number[][], number[][]];
  const attempt = (fromTop: boolean): Match => {
    const matcher = new Matcher(graph, first, second);
    ofFirst.forEach((roots, kind) => {
      const others = ofSecond[kind]!;
      const shift = fromTop ? others.length - roots.length : 0;
      roots.forEach((root, at) => matcher.pairFrom(root, others[at + shift] ?? 0));
    });
    return matcher.finish();
  };
  const low = attempt(false);
  if (ofFirst.every((roots, kind) => roots.length === ofSecond[kind]!.length)) return low;
  const high = attempt(true);
  return high.gain > low.gain ? high : low;
}

/** The values that a tree of multiplexers chooses from, each with the conditions on the way to it. */
export function armsOf(graph: GateGraph, root: Literal): { value: Literal; path: readonly Literal[] }[] {
  const arms: ReturnType<typeof armsOf> = [];
  const pending: typeof arms = [{ value: root, path: [] }];
  for (const { value, path } of pending) {
    const { kind, operands } = graph.nodeOf(value);
    if (kind !== 'mux' || value & 1 || pending.length > 2 * MOST_ARMS) arms.push({ value, path });
    else for (const arm of [0, 1]) pending.push({ value: operands[1 + arm]!, path: [...path, operands[0]! ^ arm] });
  }
  return arms;
}

/** Whether both operands already choose from some value, so that one multiplexer over all the values is smaller. */
export function haveCommonArm(graph: GateGraph, couple: Couple): boolean {
  const [a, b] = upright(couple);
  if (graph.nodeOf(a).kind !== 'mux' && graph.nodeOf(b).kind !== 'mux') return false;
  const values = new Set(armsOf(graph, a).map(({ value }) => value));
  return armsOf(graph, b).some(({ value }) => values.has(value));
}

class Matcher {
  private readonly pairs: Pair[] = [];
  private readonly partners = new Map<number, number>();
  /** How many pairs use each couple. */
  private readonly uses = new Map<number, number>();

  constructor(
    private readonly graph: GateGraph,
    private readonly first: Cone,
    private readonly second: Cone,
  ) {}

  pairFrom(firstRoot: number, secondRoot: number): void {
    const pending: [number, number][] = [];
    const offer = (a: number, b: number): void => {
      if (!this.canPair(a, b)) return;
      this.partners.set(a, b).set(b, a);
      pending.push([a, b]);
    };
    offer(firstRoot, secondRoot);
    for (const [first, second] of pending) {
      const { couples } = this.assign(first, second, LOOKAHEAD);
      // In the deck's order, `X @ Y @ C` still contains the `X @ Y` that the carry uses.
      const { operands } = this.graph.nodes[first]!;
      const placeOf = ([a]: Couple): number => (a > HIGH ? operands.indexOf(a) : operands.length);
      this.pairs.push({ first, second, operands: couples.sort((a, b) => placeOf(a) - placeOf(b)) });
      for (const couple of couples) {
        this.count(couple, 1);
        offer(couple[0] >> 1, couple[1] >> 1);
      }
    }
  }

  finish(): Match {
    const kept = this.pairs
      .sort((a, b) => a.first - b.first)
      .filter((pair) => {
        const own = pair.operands.filter((couple) => this.usesOf(couple) === 1);
        const isRead = this.usesOf([2 * pair.first, 2 * pair.second]) > 0;
        if (this.muxCost(own) <= this.saving(pair) + (isRead ? COST.mux : 0)) return true;
        this.partners.delete(pair.first);
        for (const couple of pair.operands) this.count(couple, -1);
        return false;
      });
    const couples = new Map(kept.flatMap(({ operands }) => operands.map((couple) => [this.keyOf(couple), couple])));
    const saved = kept.reduce((sum, pair) => sum + this.saving(pair), 0);
    return { pairs: kept, gain: saved - this.muxCost([...couples.values()]) };
  }

  /** The smaller gate goes, and so does one way of a selector that both feed. */
  private saving({ first, second }: Pair): number {
    const selector = this.first.selectors.get(first);
    const way = selector !== undefined && selector === this.second.selectors.get(second) ? 2 * COST.and : 0;
    return way + Math.min(costOf(this.graph.nodes[first]!), costOf(this.graph.nodes[second]!));
  }

  private muxCost(couples: readonly Couple[]): number {
    const costOfOne = ([a, b]: Couple): number => {
      if (a === b || (this.partners.get(a >> 1) === b >> 1 && !((a ^ b) & 1))) return 0;
      if (a <= HIGH || b <= HIGH) return a <= HIGH && b <= HIGH ? 0 : COST.and;
      return haveCommonArm(this.graph, [a, b]) ? 0 : COST.mux;
    };
    return couples.reduce((sum, couple) => sum + costOfOne(couple), 0);
  }

  private canPair(a: number, b: number): boolean {
    const { graph, partners } = this;
    const areInside = this.first.gates.has(a) && this.second.gates.has(b);
    return areInside && graph.nodes[a]!.kind === graph.nodes[b]!.kind && !partners.has(a) && !partners.has(b);
  }

  /** Couples the operands of two gates, the most alike first. Those left over meet the gate's neutral constant. */
  private assign(first: number, second: number, depth: number): { couples: Couple[]; likeness: number } {
    const { kind, operands } = this.graph.nodes[first]!;
    const right = [...this.graph.nodes[second]!.operands];
    const couples: Couple[] = [];
    const left = operands.filter((operand) => {
      const at = right.indexOf(operand);
      if (at >= 0) couples.push([operand, right.splice(at, 1)[0]!]);
      return at < 0;
    });
    let likeness = couples.length * LIKENESS.same;
    if (Math.max(left.length, right.length) <= MOST_COMPARED) {
      const scores = left.map((a) => right.map((b) => this.likeness(a, b, depth)));
      while (left.length && right.length) {
        const best = Math.max(...scores.flat());
        const row = scores.findIndex((ofOne) => ofOne.includes(best));
        const column = scores.splice(row, 1)[0]!.indexOf(best);
        for (const ofOne of scores) ofOne.splice(column, 1);
        couples.push([left.splice(row, 1)[0]!, right.splice(column, 1)[0]!]);
        likeness += best;
      }
    }
    const neutral = kind === 'and' ? HIGH : LOW;
    for (let at = 0; at < Math.max(left.length, right.length); at++)
      couples.push([left[at] ?? neutral, right[at] ?? neutral]);
    return { couples, likeness: likeness / couples.length };
  }

  private likeness(a: Literal, b: Literal, depth: number): number {
    if (this.usesOf([a, b]) > 0 || this.partners.get(a >> 1) === b >> 1) return LIKENESS.coupled;
    if (!((a ^ b) & 1) && this.canPair(a >> 1, b >> 1))
      return LIKENESS.gates + (depth > 0 ? this.assign(a >> 1, b >> 1, depth - 1).likeness / 2 : 0);
    if (this.first.gates.has(a >> 1) || this.second.gates.has(b >> 1)) return LIKENESS.unlike;
    return haveCommonArm(this.graph, [a, b]) ? LIKENESS.coupled : LIKENESS.leaves;
  }

  private keyOf(couple: Couple): number {
    const [a, b] = upright(couple);
    return a * 2 * this.graph.size + b;
  }

  private usesOf(couple: Couple): number {
    return this.uses.get(this.keyOf(couple)) ?? 0;
  }

  private count(couple: Couple, change: number): void {
    this.uses.set(this.keyOf(couple), this.usesOf(couple) + change);
  }
}
