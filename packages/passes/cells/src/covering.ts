/**
 * Chooses a cell for each literal that is needed, for the least area.
 *
 * 1. Area flow shares the cost of a node among its users, and gives a first cover.
 * 2. Area flow again, with the numbers of users that the cover showed.
 * 3. Exact area: each node takes the choice that adds least to the rest of the present cover.
 *
 * A literal is made by a match on a cut, or by an inverter from its complement. Both literals of a node are never
 * inverters.
 */
import type { Aig, Literal } from '@decksmith/logic';
import { Cuts, LEAVES, MATCHES, STRIDE } from './cuts.ts';
import type { Match, MatchTable } from './matches.ts';

export interface CoveringOptions {
  readonly cutsPerNode: number;
  readonly exactRounds: number;
}

interface Choice {
  readonly cut: number;
  readonly match: Match;
}

const EPSILON = 1e-6;
/** Exact area looks at no more of the cells that only one node needs. Without a bound, a chain takes quadratic time. */
const REACH = 48;

export class Covering {
  /** How many chosen cells and roots use each literal. */
  readonly uses: Int32Array;
  /** Undefined for an inverter, an input or a constant. */
  readonly choices: (Choice | undefined)[];
  private readonly cuts: Cuts;
  private readonly flow: Float64Array;
  /** The expected number of users of each node. */
  private readonly sharing: Float64Array;
  private readonly stack: Literal[] = [];
  /** The costs that go with the last two results of `cheapest`, by phase. */
  private readonly costs = new Float64Array(2);

  constructor(
    private readonly aig: Aig,
    private readonly roots: readonly Literal[],
    private readonly table: MatchTable,
    { cutsPerNode, exactRounds }: CoveringOptions,
  ) {
    const fanouts = aig.countUses(roots);
    this.uses = new Int32Array(2 * aig.size);
    this.choices = Array<undefined>(2 * aig.size).fill(undefined);
    this.flow = new Float64Array(2 * aig.size);
    this.sharing = Float64Array.from(fanouts, (count) => Math.max(1, count));
    this.cuts = new Cuts(aig, table, cutsPerNode, (cut) => this.rank(cut));

    const nodes: number[] = [];
    for (let node = 0; node < aig.size; node++) {
      const isGate = aig.isAnd(node) && fanouts[node]! > 0;
      this.cuts.addNode(node, isGate);
      this.flow[2 * node + 1] = table.inverter.area / this.sharing[node]!;
      if (!isGate) continue;
      nodes.push(node);
      this.chooseByFlow(node);
    }
    this.countUses();
    for (const node of nodes) {
      const users = this.uses[2 * node]! + this.uses[2 * node + 1]!;
      this.sharing[node] = Math.max(1, (this.sharing[node]! + 2 * users) / 3);
      this.chooseByFlow(node);
    }
    this.countUses();
    for (let round = 0; round < exactRounds; round++) for (const node of nodes) this.chooseExactly(node);
  }

  /** The literal on a leaf of a choice. */
  leaf({ cut, match }: Choice, index: number): Literal {
    return 2 * this.cuts.words[cut + LEAVES + index]! + ((match.complemented >> index) & 1);
  }

  private flowOf(cut: number, { area, complemented }: Match): number {
    const { words } = this.cuts;
    let flow = area;
    for (let index = words[cut]! - 1; index >= 0; index--) {
      flow += this.flow[2 * words[cut + LEAVES + index]! + ((complemented >> index) & 1)]!;
    }
    return flow;
  }

  /** A cut that no cell matches may still grow into one that does, so it gets an estimate. */
  private rank(cut: number): number {
    const { words } = this.cuts;
    const { flow, table } = this;
    let leaves = 0;
    for (let index = 0; index < words[cut]!; index++) {
      const literal = 2 * words[cut + LEAVES + index]!;
      leaves += flow[literal]! < flow[literal + 1]! ? flow[literal]! : flow[literal + 1]!;
    }
    const entry = words[cut + MATCHES]!;
    return leaves + Math.min(table.unitArea * words[cut]!, table.leastArea(entry), table.leastArea(entry ^ 1));
  }

  private cheapest(literal: Literal, exactly: boolean): Choice | undefined {
    const { first, words } = this.cuts;
    let bestCut = 0;
    let bestMatch: Match | undefined;
    let least = Infinity;
    for (let cut = first[literal >> 1]! + STRIDE; cut < first[(literal >> 1) + 1]!; cut += STRIDE) {
      const matches = this.table.entries[words[cut + MATCHES]! ^ (literal & 1)]!;
      for (let index = 0; index < matches.length && matches[index]!.area < least; index++) {
        const match = matches[index]!;
        const cost = exactly ? this.addedBy(cut, match, least) : this.flowOf(cut, match);
        if (cost >= least - EPSILON) continue;
        bestCut = cut;
        bestMatch = match;
        least = cost;
      }
    }
    this.costs[literal & 1] = least;
    return bestMatch && { cut: bestCut, match: bestMatch };
  }

  private chooseByFlow(node: number): void {
    const { choices, costs } = this;
    for (let phase = 0; phase < 2; phase++) choices[2 * node + phase] = this.cheapest(2 * node + phase, false);
    for (let phase = 0; phase < 2; phase++) {
      const inverted = costs[1 - phase]! + this.table.inverter.area;
      if (inverted < costs[phase]!) choices[2 * node + phase] = undefined;
      this.flow[2 * node + phase] = Math.min(costs[phase]!, inverted) / this.sharing[node]!;
    }
  }

  private countUses(): void {
    this.uses.fill(0);
    for (const root of this.roots) this.stack.push(root);
    this.propagate(1);
  }

  /**
   * Adds or removes one use of each literal on the stack, and returns the area of the cells that come or go by that.
   * After `reach` cells it stops, and leaves the rest on the stack.
   */
  private propagate(change: 1 | -1, reach = 2 ** 30): number {
    const { stack, uses, choices } = this;
    let area = 0;
    for (let left = reach; left > 0 && stack.length > 0;) {
      const literal = stack.pop()!;
      if ((uses[literal]! += change) !== (change > 0 ? 1 : 0)) continue;
      const choice = choices[literal];
      left--;
      if (choice) area += this.pushLeaves(choice.cut, choice.match);
      else if (literal < 2) area += this.table.ties[literal as 0 | 1].area;
      else if (literal & 1 || this.aig.isAnd(literal >> 1)) {
        area += this.table.inverter.area;
        stack.push(literal ^ 1);
      }
    }
    return area;
  }

  private pushLeaves(cut: number, { area, complemented }: Match): number {
    const { words } = this.cuts;
    for (let index = words[cut]! - 1; index >= 0; index--) {
      this.stack.push(2 * words[cut + LEAVES + index]! + ((complemented >> index) & 1));
    }
    return area;
  }

  /** The area that a match would add to the cover. Any value of at least `bound` may stand for a larger one. */
  private addedBy(cut: number, match: Match, bound: number): number {
    const { words } = this.cuts;
    let own = match.area;
    let isCovered = true;
    for (let index = words[cut]! - 1; index >= 0; index--) {
      const literal = 2 * words[cut + LEAVES + index]! + ((match.complemented >> index) & 1);
      if (this.uses[literal]! > 0) continue;
      own += this.choices[literal]?.match.area ?? 0;
      isCovered = false;
    }
    if (isCovered || own >= bound) return own;
    const area = this.pushLeaves(cut, match) + this.propagate(1);
    this.pushLeaves(cut, match);
    this.propagate(-1);
    return area;
  }

  /** Puts the choices for a node's two literals into the cover, or takes them out. */
  private apply(plain: Choice | undefined, complement: Choice | undefined, change: 1 | -1, reach?: number): number {
    const first = plain ? this.pushLeaves(plain.cut, plain.match) : 0;
    const second = complement ? this.pushLeaves(complement.cut, complement.match) : 0;
    return first + second + this.propagate(change, reach);
  }

  private chooseExactly(node: number): void {
    const { uses, choices, costs, stack } = this;
    const inverter = this.table.inverter.area;
    const plain = 2 * node;
    const present = [
      uses[plain]! > 0 ? choices[plain] : undefined,
      uses[plain + 1]! > 0 ? choices[plain + 1] : undefined,
    ];
    // The uses from outside, without that of an inverter on the node itself.
    const outside = [
      uses[plain]! - +(uses[plain + 1]! > 0 && !present[1]),
      uses[plain + 1]! - +(uses[plain]! > 0 && !present[0]),
    ];
    this.apply(present[0], present[1], -1, REACH);
    const beyondReach = stack.splice(0);
    const best = [this.cheapest(plain, true), this.cheapest(plain + 1, true)];

    // Either literal alone, with an inverter if the other is needed; or both.
    const alone = [costs[0]! + (outside[1]! > 0 ? inverter : 0), costs[1]! + (outside[0]! > 0 ? inverter : 0)];
    const main = alone[1]! < alone[0]! - EPSILON ? 1 : 0;
    let next = main ? [undefined, best[1]] : [best[0], undefined];
    let least = alone[main]!;
    for (const pair of outside[0]! > 0 && outside[1]! > 0 ? [best, present] : []) {
      if (!pair[0] || !pair[1]) continue;
      const both = this.apply(pair[0], pair[1], 1);
      this.apply(pair[0], pair[1], -1);
      if (both < least - EPSILON) [next, least] = [pair, both];
    }

    const isUsed = outside[0]! + outside[1]! > 0;
    if (isUsed) this.apply(next[0], next[1], 1);
    for (const literal of beyondReach) stack.push(literal);
    this.propagate(-1);
    for (let phase = 0; phase < 2; phase++) {
      // A literal that nothing needs is made ready for a later user, in the cheaper way.
      const isReady = outside[phase] === 0 && !next[phase] && costs[phase]! < (isUsed ? 0 : least) + inverter;
      choices[plain + phase] = isReady ? best[phase] : next[phase];
      uses[plain + phase] = outside[phase]! + +(outside[1 - phase]! > 0 && !next[1 - phase]);
    }
  }
}
