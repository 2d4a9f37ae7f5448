/**
 * Chooses a cell for each literal that is needed.
 *
 * 1. Area flow shares the cost of a node among its users, and gives a first cover. For delay, that takes the fastest
 *    cells, and the later steps may then use only the slack that it leaves.
 * 2. Area flow again, with the numbers of users that the cover showed.
 * 3. Exact area: each node takes the choice that adds least to the rest of the present cover.
 */
import { type Literal, lowestBit } from '@decksmith/logic';
import type { Choices } from '@decksmith/optimize';
import type { Match } from '../matching/matcher.ts';
import type { Target } from '../target.ts';
import { Cover, IF_ALONE, IF_PAIRED } from './cover.ts';
import { COUNT, Cuts, LEAVES } from './cuts.ts';
import { Deadlines } from './deadlines.ts';

export interface CoveringOptions {
  readonly cutsPerNode: number;
  readonly flowRounds: number;
  readonly exactRounds: number;
}

const EPSILON = 1e-6;
/** Exact area looks at no more of the cells that only one node needs. Without a bound, a chain takes quadratic time. */
const REACH = 48;

export function coverOf(choices: Choices, target: Target, options: CoveringOptions): Cover {
  return new Covering(choices, target, options).cover;
}

class Covering {
  readonly cover: Cover;
  private readonly cuts: Cuts;
  private readonly deadlines: Deadlines | undefined;
  private readonly flow: Float64Array;
  /** The expected number of users of each literal. */
  private readonly sharing: Float64Array;
  /** Of the last two results of `chooseDirect`, by phase: the area, and that with the penalty for being late. */
  private readonly areas = new Float64Array(2);
  private readonly costs = new Float64Array(2);

  constructor(
    private readonly choices: Choices,
    private readonly target: Target,
    { cutsPerNode, flowRounds, exactRounds }: CoveringOptions,
  ) {
    const { size, inputs, roots } = choices;
    const { matcher } = target;
    this.cuts = new Cuts(choices, matcher, cutsPerNode, (cut) => this.rank(cut));
    const cover = (this.cover = new Cover(size, roots.length, this.cuts));
    const sharing = (this.sharing = fanoutsOf(choices));
    this.flow = new Float64Array(2 * size);
    this.deadlines = target.goal === 'delay' ? new Deadlines(cover, target, sharing) : undefined;

    cover.inverters.fill(matcher.inverter.area);
    for (const node of target.freeComplements) cover.inverters[node] = 0;
    for (let node = 0; node < size; node++) {
      this.cuts.addNode(node);
      if (node > inputs) this.chooseByFlow(node);
      else if (node === 0) for (const value of [0, 1]) cover.matches[value] = matcher.matchesOf(value)[0];
      else {
        cover.rules[2 * node + 1] = IF_ALONE | IF_PAIRED;
        this.flow[2 * node + 1] = cover.inverters[node]! / sharing[2 * node + 1]!;
        this.deadlines?.settle(node);
      }
    }
    this.countUses();
    for (let round = 0; round < flowRounds; round++) {
      for (let literal = 2; literal < 2 * size; literal++)
        sharing[literal] = Math.max(1, (sharing[literal]! + 2 * cover.uses[literal]!) / 3);
      for (let node = 1; node <= inputs; node++)
        this.flow[2 * node + 1] = cover.inverters[node]! / sharing[2 * node + 1]!;
      for (let node = inputs + 1; node < size; node++) this.chooseByFlow(node);
      this.countUses();
    }
    for (let round = 0; round < exactRounds; round++) {
      for (let node = inputs + 1; node < size; node++) this.chooseExactly(node);
      this.deadlines?.update(roots);
    }
  }

  private countUses(): void {
    const { cover } = this;
    cover.uses.fill(0);
    for (const root of this.choices.roots) cover.pending[cover.top++] = root;
    cover.acquire(0, Infinity);
    this.deadlines?.update(this.choices.roots);
  }

  /** A cut that no cell matches may still grow into one that does, so it gets an estimate. */
  private rank(cut: number): number {
    const { words } = this.cuts;
    const { flow } = this;
    const { matcher } = this.target;
    const count = words[cut + COUNT]!;
    let cost = matcher.leastAreas[2]! * count;
    for (let phase = 0; phase < 2; phase++) {
      const matches = matcher.matchesOf(words[cut]! ^ phase);
      if (matches.length > 0 && matches[0]!.area < cost) cost = matches[0]!.area;
    }
    for (let at = cut + LEAVES; at < cut + LEAVES + count; at++)
      cost += Math.min(flow[words[at]!]!, flow[words[at]! + 1]!);
    return this.deadlines ? cost + this.deadlines.rank(words, cut + LEAVES, count) : cost;
  }

  private flowOf(cut: number, { area, needs }: Match): number {
    let flow = area;
    for (let rest = needs; rest !== 0; rest &= rest - 1) flow += this.flow[this.cover.leafOf(cut, lowestBit(rest))]!;
    return flow;
  }

  private chooseDirect(literal: Literal, exactly: boolean): void {
    const { first, words, stride } = this.cuts;
    const { cover, deadlines } = this;
    const { matcher } = this.target;
    const floor = cover.top;
    let least = Infinity;
    let leastArea = Infinity;
    for (let cut = first[literal >> 1]! + stride; cut < first[(literal >> 1) + 1]!; cut += stride) {
      const matches = matcher.matchesOf(words[cut]! ^ (literal & 1));
      for (let index = 0; index < matches.length && matches[index]!.area < least; index++) {
        const match = matches[index]!;
        const penalty = deadlines ? deadlines.penalty(literal, cut, match) : 0;
        if (penalty >= least) continue;
        const area = exactly
          ? cover.push(cut, match) + cover.tryOut(floor, least - penalty - match.area)
          : this.flowOf(cut, match);
        if (area + penalty >= least - EPSILON) continue;
        cover.cuts[literal] = cut;
        cover.matches[literal] = match;
        least = area + penalty;
        leastArea = area;
      }
    }
    this.areas[literal & 1] = leastArea;
    this.costs[literal & 1] = least;
  }

  /** What a literal costs beyond its complement, if it takes an inverter. */
  private inverterCost(literal: Literal): number {
    return this.cover.inverters[literal >> 1]! + (this.deadlines?.inverterPenalty(literal) ?? 0);
  }

  /** Sets the rules of a node's literals from `costs`. */
  private setRules(node: number): void {
    const { costs, cover } = this;
    for (let phase = 0; phase < 2; phase++) {
      const literal = 2 * node + phase;
      const inverter = costs[1 - phase] === Infinity ? Infinity : this.inverterCost(literal);
      const alone = costs[1 - phase]! + inverter < costs[phase]!;
      // A literal's time must not depend on the order in which users come.
      const paired = alone || (!this.deadlines && inverter < costs[phase]!);
      cover.rules[literal] = (alone ? IF_ALONE : 0) | (paired ? IF_PAIRED : 0);
    }
  }

  private chooseByFlow(node: number): void {
    const { areas, cover, sharing, flow } = this;
    for (let phase = 0; phase < 2; phase++) this.chooseDirect(2 * node + phase, false);
    this.setRules(node);
    this.deadlines?.settle(node);
    for (let phase = 0; phase < 2; phase++) {
      const literal = 2 * node + phase;
      const area = cover.rules[literal]! & IF_ALONE ? areas[1 - phase]! + cover.inverters[node]! : areas[phase]!;
      flow[literal] = area / sharing[literal]!;
    }
  }

  private chooseExactly(node: number): void {
    const { cover, costs } = this;
    const { uses, isInverted, rules } = cover;
    const plain = 2 * node;
    for (let literal = plain; literal < plain + 2; literal++)
      if (uses[literal]! > 0 && isInverted[literal]) uses[literal ^ 1]!--;
    for (let literal = plain; literal < plain + 2; literal++)
      if (!isInverted[literal] && (uses[literal]! > 0 || (uses[literal ^ 1]! > 0 && isInverted[literal ^ 1])))
        cover.pushInputs(literal);
    cover.release(REACH);
    const floor = cover.top;
    for (let phase = 0; phase < 2; phase++) this.chooseDirect(plain + phase, true);
    this.setRules(node);

    if (uses[plain]! > 0 && uses[plain + 1]! > 0) {
      const main =
        costs[1] === Infinity
          ? 0
          : costs[0] === Infinity
            ? 1
            : +(costs[1]! + this.inverterCost(plain) < costs[0]! + this.inverterCost(plain + 1));
      const least = costs[main]! + this.inverterCost(plain + 1 - main);
      let both = costs[0]! + costs[1]! - this.areas[0]! - this.areas[1]!;
      if (both < least) {
        for (let literal = plain; literal < plain + 2; literal++)
          both += cover.push(cover.cuts[literal]!, cover.matches[literal]!);
        both += cover.tryOut(floor, least);
      }
      rules[plain + main] = 0;
      rules[plain + 1 - main] = both < least - EPSILON ? 0 : IF_ALONE | IF_PAIRED;
    }
    this.deadlines?.settle(node);
    const users = [uses[plain]!, uses[plain + 1]!];
    uses[plain] = uses[plain + 1] = 0;
    for (let phase = 0; phase < 2; phase++) if (users[phase]! > 0) cover.pending[cover.top++] = plain + phase;
    cover.acquire(floor, Infinity);
    for (let phase = 0; phase < 2; phase++) if (users[phase]! > 0) uses[plain + phase]! += users[phase]! - 1;
    cover.release(Infinity);
  }
}

/** The users of each literal's node in the first version, and at least 1. */
function fanoutsOf({ size, inputs, roots, first, ways }: Choices): Float64Array {
  const fanouts = new Float64Array(2 * size);
  for (const root of roots) fanouts[root & ~1]!++;
  for (let node = size - 1; node > 0; node--) {
    if (node > inputs && fanouts[2 * node]! > 0)
      for (let side = 0; side < 2; side++) fanouts[ways[first[node]! + side]! & ~1]!++;
    fanouts[2 * node + 1] = fanouts[2 * node] ||= 1;
  }
  return fanouts;
}
