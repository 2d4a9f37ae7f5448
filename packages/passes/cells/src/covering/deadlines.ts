/** When each literal of a cover arrives and when it must, with the load that its node's users are expected to be. */
import type { Literal } from '@decksmith/logic';
import { type Match, WIRE } from '../matching/matcher.ts';
import type { Target } from '../target.ts';
import { type Cover, IF_ALONE } from './cover.ts';

/** Lateness of one inverter's delay counts for as much as this many inverters' area. */
const SEVERITY = 1e4;
/** A net with more users than this will get buffers. */
const MOST_LOADS = 6;

export class Deadlines {
  private readonly arrivals: Float64Array;
  /** All are 0 at first, so that the first cover is the fastest. */
  private readonly deadlines: Float64Array;
  private readonly loads: Float64Array;
  private readonly weight: number;
  private finish: number | undefined;

  constructor(
    private readonly cover: Cover,
    private readonly target: Target,
    fanouts: Float64Array,
  ) {
    const { inverter, cells } = target.matcher;
    const { load, delay, slope } = cells[inverter.kind]!.timing[0]!;
    this.arrivals = new Float64Array(fanouts.length);
    this.deadlines = new Float64Array(fanouts.length);
    this.loads = fanouts.map((count) => load * Math.min(count, MOST_LOADS));
    this.weight = (inverter.area || 1) / (delay + slope * load || 1);
  }

  /** For ranking a cut: the time of its latest leaf, as an area. */
  rank(words: Int32Array, from: number, count: number): number {
    let latest = 0;
    for (let at = from; at < from + count; at++)
      latest = Math.max(latest, Math.min(this.arrivals[words[at]!]!, this.arrivals[words[at]! + 1]!));
    return 8 * this.weight * latest;
  }

  penalty(literal: Literal, cut: number, match: Match): number {
    return this.lateness(literal, this.arrivalBy(literal, cut, match));
  }

  /** If the literal is an inverter on its complement's direct match: the penalty beyond that match's own. */
  inverterPenalty(literal: Literal): number {
    const source = this.directArrival(literal ^ 1);
    return Math.max(
      0,
      this.lateness(literal, source + this.inverterDelay(literal)) - this.lateness(literal ^ 1, source),
    );
  }

  /** Records a node's times, once its matches and rules are chosen. */
  settle(node: number): void {
    for (let literal = 2 * node; literal < 2 * node + 2; literal++) {
      const isInverted = this.cover.rules[literal]! & IF_ALONE;
      this.arrivals[literal] = isInverted
        ? this.directArrival(literal ^ 1) + this.inverterDelay(literal)
        : this.directArrival(literal);
    }
  }

  /** Works back from the time at which the first cover ended. */
  update(roots: readonly Literal[]): void {
    const { deadlines, cover } = this;
    this.finish ??= roots.reduce((latest, root) => Math.max(latest, this.arrivals[root]!), 0);
    deadlines.fill(Infinity);
    for (const root of roots) deadlines[root] = this.finish;
    const tighten = (literal: Literal, time: number): number =>
      (deadlines[literal] = Math.min(deadlines[literal]!, time));
    for (let plain = deadlines.length - 2; plain > 0; plain -= 2) {
      const used = [plain, plain + 1].filter((literal) => cover.uses[literal]! > 0);
      for (const literal of used)
        if (cover.isInverted[literal]) tighten(literal ^ 1, deadlines[literal]! - this.inverterDelay(literal));
      for (const literal of used) {
        const match = cover.isInverted[literal] ? undefined : cover.matches[literal];
        match?.pins.forEach((leaf, pin) =>
          tighten(cover.leafOf(cover.cuts[literal]!, leaf), deadlines[literal]! - this.delayOf(literal, match, pin)),
        );
      }
    }
  }

  private lateness(literal: Literal, arrival: number): number {
    const late = this.weight * (arrival - this.deadlines[literal]!);
    return late > 1e-6 ? SEVERITY * late : 0;
  }

  private directArrival(literal: Literal): number {
    const match = this.cover.matches[literal];
    return match ? this.arrivalBy(literal, this.cover.cuts[literal]!, match) : 0;
  }

  private arrivalBy(literal: Literal, cut: number, match: Match): number {
    let latest = 0;
    for (let pin = 0; pin < match.pins.length; pin++)
      latest = Math.max(
        latest,
        this.arrivals[this.cover.leafOf(cut, match.pins[pin]!)]! + this.delayOf(literal, match, pin),
      );
    return latest;
  }

  private inverterDelay(literal: Literal): number {
    return this.target.freeComplements.has(literal >> 1) ? 0 : this.delayOf(literal, this.target.matcher.inverter, 0);
  }

  private delayOf(literal: Literal, { kind }: Match, pin: number): number {
    if (kind === WIRE) return 0;
    const { delay, slope } = this.target.matcher.cells[kind]!.timing[pin]!;
    return delay + slope * this.loads[literal]!;
  }
}
