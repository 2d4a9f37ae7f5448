/**
 * Chooses a cell for each literal that is needed, for the least area.
 *
 * 1. Area flow shares the cost of a node among its users, and gives a first cover.
 * 2. Area flow again, with the numbers of users that the cover showed.
 * 3. Exact area: each node takes the choice that shrinks the present cover most.
 *
 * A literal is made by a match on a cut, or by an inverter from its complement. Both literals of a node are never
 * inverters.
 */
import type { Aig, Literal } from '@decksmith/logic';
import { Cuts, LEAVES, STRIDE, TRUTH } from './cuts.ts';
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

export class Covering {
  /** How many chosen cells and roots use each literal. */
  readonly uses: Int32Array;
  /** Undefined for an inverter, an input or a constant. */
  readonly choices: (Choice | undefined)[];
  private readonly cuts: Cuts;
  private readonly nodes: number[] = [];
  private readonly flow: Float64Array;
  /** The expected number of users of each node. */
  private readonly sharing: Float64Array;
  private readonly stack: Literal[] = [];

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
    this.cuts = new Cuts(aig, table.cutSize, cutsPerNode);

    const rank = (cut: number): number => this.rank(cut);
    for (let node = 0; node < aig.size; node++) {
      const isGate = aig.isAnd(node) && fanouts[node]! > 0;
      this.cuts.addNode(node, isGate ? rank : undefined);
      this.flow[2 * node + 1] = table.inverter.area / this.sharing[node]!;
      if (!isGate) continue;
      this.nodes.push(node);
      this.chooseByFlow(node);
    }
    this.countUses();
    for (const node of this.nodes) {
      this.sharing[node] = Math.max(
        1,
        (this.sharing[node]! + 2 * (this.uses[2 * node]! + this.uses[2 * node + 1]!)) / 3,
      );
      this.chooseByFlow(node);
    }
    this.countUses();
    for (let round = 0; round < exactRounds; round++) for (const node of this.nodes) this.chooseExactly(node);
  }

  /** The literals on a choice's leaves. */
  leavesOf({ cut, match }: Choice): Literal[] {
    return Array.from({ length: this.cuts.words[cut]! }, (_, leaf) => this.leaf(cut, match, leaf));
  }

  private leaf(cut: number, match: Match, index: number): Literal {
    return 2 * this.cuts.words[cut + LEAVES + index]! + ((match.complemented >> index) & 1);
  }

  private matches(cut: number, phase: number): readonly Match[] {
    const { words } = this.cuts;
    return this.table.find(words[cut + TRUTH]! ^ -phase, words[cut + TRUTH + 1]! ^ -phase);
  }

  private flowOf(cut: number, match: Match): number {
    let flow = match.area;
    for (let index = this.cuts.words[cut]! - 1; index >= 0; index--) flow += this.flow[this.leaf(cut, match, index)]!;
    return flow;
  }

  /** A cut that no cell matches may still grow into one that does, so it gets an estimate. */
  private rank(cut: number): number {
    const { words } = this.cuts;
    let best = this.table.unitArea * words[cut]!;
    for (let index = 0; index < words[cut]!; index++) {
      const literal = 2 * words[cut + LEAVES + index]!;
      best += Math.min(this.flow[literal]!, this.flow[literal + 1]!);
    }
    for (let phase = 0; phase < 2; phase++)
      for (const match of this.matches(cut, phase)) best = Math.min(best, this.flowOf(cut, match));
    return best;
  }

  private cheapest(literal: Literal, cost: (choice: Choice) => number): { choice: Choice | undefined; cost: number } {
    const { first } = this.cuts;
    const best = { choice: undefined as Choice | undefined, cost: Infinity };
    for (let cut = first[literal >> 1]! + STRIDE; cut < first[(literal >> 1) + 1]!; cut += STRIDE) {
      for (const match of this.matches(cut, literal & 1)) {
        const choice = { cut, match };
        const value = cost(choice);
        if (value < best.cost - EPSILON) [best.choice, best.cost] = [choice, value];
      }
    }
    return best;
  }

  private chooseByFlow(node: number): void {
    const direct = [2 * node, 2 * node + 1].map((literal) =>
      this.cheapest(literal, ({ cut, match }) => this.flowOf(cut, match)),
    );
    direct.forEach(({ choice, cost }, phase) => {
      const inverted = direct[1 - phase]!.cost + this.table.inverter.area;
      this.choices[2 * node + phase] = cost <= inverted ? choice : undefined;
      this.flow[2 * node + phase] = Math.min(cost, inverted) / this.sharing[node]!;
    });
  }

  private countUses(): void {
    this.uses.fill(0);
    for (const root of this.roots) {
      this.stack.push(root);
      this.propagate(1);
    }
  }

  /** Adds or removes one use of each literal on the stack. Returns the area of the cells that come or go by that. */
  private propagate(change: 1 | -1): number {
    const { stack, uses, choices } = this;
    let area = 0;
    for (let literal = stack.pop(); literal !== undefined; literal = stack.pop()) {
      if ((uses[literal]! += change) !== (change > 0 ? 1 : 0)) continue;
      const choice = choices[literal];
      if (choice) area += this.pushLeaves(choice);
      else if (literal < 2) area += this.table.ties[literal as 0 | 1].area;
      else if (literal & 1 || this.aig.isAnd(literal >> 1)) {
        area += this.table.inverter.area;
        stack.push(literal ^ 1);
      }
    }
    return area;
  }

  private pushLeaves({ cut, match }: Choice): number {
    for (let index = this.cuts.words[cut]! - 1; index >= 0; index--) this.stack.push(this.leaf(cut, match, index));
    return match.area;
  }

  /** Puts choices into the cover or takes them out. */
  private apply(choices: readonly (Choice | undefined)[], change: 1 | -1): number {
    let area = 0;
    for (const choice of choices) if (choice) area += this.pushLeaves(choice);
    return area + this.propagate(change);
  }

  /** What the cover gains by an exchange. The new cells go in first, so that neither walk passes what both need. */
  private growth(added: readonly (Choice | undefined)[], removed: readonly (Choice | undefined)[]): number {
    const growth = this.apply(added, 1) - this.apply(removed, -1);
    this.apply(removed, 1);
    this.apply(added, -1);
    return growth;
  }

  private chooseExactly(node: number): void {
    const { uses, choices } = this;
    const inverter = this.table.inverter.area;
    const literals = [2 * node, 2 * node + 1] as const;
    const present = literals.map((literal) => (uses[literal]! > 0 ? choices[literal] : undefined));
    // The uses from outside, without that of an inverter on the node itself.
    const outside = literals.map((literal) => uses[literal]! - +(uses[literal ^ 1]! > 0 && !choices[literal ^ 1]));
    const direct = literals.map((literal) => this.cheapest(literal, (choice) => this.growth([choice], present)));
    const best = direct.map(({ choice }) => choice);

    // Either literal alone, with an inverter if the other is needed; or both.
    const alone = direct.map(({ cost }, phase) => cost + (outside[1 - phase]! > 0 ? inverter : 0));
    const main = alone[1]! < alone[0]! - EPSILON ? 1 : 0;
    let next = best.map((choice, phase) => (phase === main ? choice : undefined));
    let growth = alone[main]!;
    if (outside[0]! > 0 && outside[1]! > 0) {
      for (const pair of [best, present]) {
        const both = pair[0] && pair[1] ? this.growth(pair, present) : Infinity;
        if (both < growth - EPSILON) [next, growth] = [pair, both];
      }
    }

    const isUsed = outside[0]! + outside[1]! > 0;
    if (isUsed) this.apply(next, 1);
    this.apply(present, -1);
    literals.forEach((literal, phase) => {
      // A literal that nothing needs is made ready for a later user, in the cheaper way.
      const ready = outside[phase] === 0 && !next[phase] && direct[phase]!.cost < growth + inverter;
      choices[literal] = ready ? best[phase] : next[phase];
      uses[literal] = outside[phase]! + +(outside[1 - phase]! > 0 && !next[1 - phase]);
    });
  }
}
