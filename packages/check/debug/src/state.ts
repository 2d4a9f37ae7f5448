import type { Design, Setting } from '@decksmith/ir';
import { excerpt, plural } from '@decksmith/source';
import { Breaks } from './breaks.ts';
import { Counters } from './counters.ts';
import type { Host, Subject } from './host.ts';
import { Machine } from './machine.ts';
import { lineName, Places } from './places.ts';
import { type Item, Values } from './values.ts';

/** A command that takes long yields now and then, and is told whether the user has interrupted it. */
export type Work = Generator<undefined, void, boolean | undefined>;

export interface Goal {
  readonly unit: 'cycle' | 'act';
  readonly count: number;
  /** The user gave no count, so to reach it is news. */
  readonly isBound?: boolean;
}

/** Moments between two yields. */
const SLICE = 256;

/** What the commands act on. */
export class State {
  readonly design: Design;
  readonly places: Places;
  readonly values: Values;
  readonly counters: Counters;
  readonly breaks: Breaks;
  /** What each stop shows. */
  displays: Item[] = [];
  machine: Machine;
  /** A run with no count went on to the bound. */
  hasReachedBound = false;
  wasInterrupted = false;
  private readonly images: (readonly Setting[])[] = [];
  private hasExaminedStart = false;

  constructor(
    private readonly subject: Subject,
    readonly host: Host,
    /** The most cycles in a run with no count. */
    readonly bound: number,
  ) {
    const { design, driver } = subject;
    this.design = design;
    this.places = new Places(design);
    this.values = new Values(subject);
    this.counters = new Counters(design, this.places);
    this.breaks = new Breaks(this.places, this.values);
    this.machine = new Machine(design, driver, this.counters, host);
  }

  print(lines: Iterable<string>): void {
    for (const line of lines) this.host.print(line);
  }

  show(items: readonly Item[]): void {
    for (const item of items) this.print(this.values.lines(item, this.machine.simulator));
  }

  set(settings: readonly Setting[]): void {
    for (const { target, value } of settings) this.machine.simulator.set(target, value);
    this.breaks.settle(this.machine);
  }

  load(image: readonly Setting[]): void {
    this.images.push(image);
    this.set(image);
  }

  reset(): void {
    this.machine = new Machine(this.design, this.subject.driver, this.counters, this.host);
    this.hasExaminedStart = false;
    this.counters.clear();
    for (const own of this.breaks.all.values()) own.hits = 0;
    this.set(this.images.flat());
  }

  /** Moves on to a goal or a break, and says where it has come to. */
  *go(goal: Goal, { examinesStart = false } = {}): Work {
    const { machine, breaks } = this;
    // No move arrives at the first moment, but a break there must not be missed.
    let reasons = examinesStart && machine.isFresh && !this.hasExaminedStart ? breaks.stops(machine) : [];
    this.hasExaminedStart ||= reasons.length > 0;
    let left = goal.count;
    for (let moves = 1; left > 0 && !reasons.length && !machine.hasFailed && !machine.hasStopped; moves++) {
      const { turns, act } = machine;
      machine.move();
      // Acts that one piece of the deck has become count as one.
      if (machine.turns > turns || (goal.unit === 'act' && machine.act?.span.start !== act?.span.start)) left--;
      reasons = breaks.stops(machine);
      if (machine.note) reasons.push(machine.note);
      if (moves % SLICE === 0 && (this.wasInterrupted = (yield) === true)) reasons.push('interrupted');
    }
    if (machine.hasFailed) reasons.push('an error has ended the simulation; reset starts it again');
    else if (machine.hasStopped) reasons.push('the design has stopped');
    else if (goal.isBound && !reasons.length) {
      reasons.push(
        `no stop within ${plural(goal.count, 'cycle')}, which is the bound; run goes on, and run N sets another`,
      );
      this.hasReachedBound = true;
    }
    this.print([...reasons, ...this.position()]);
    this.show(this.displays);
  }

  /** The cycle, with the active states or the act that comes next. */
  position(): string[] {
    const { machine, places } = this;
    const { act } = machine;
    if (act) return [`cycle ${machine.cycle}, at ${lineName(act.span)}`, ...excerpt(act.span)];
    const active = places.states.filter(({ bit }) => machine.holds(bit)).map(({ name }) => name);
    return [`cycle ${machine.cycle}${active.length ? `, in ${active.join(', ')}` : ''}`];
  }
}
