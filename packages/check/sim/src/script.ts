/**
 * Runs a simulation script. At each instant, in this order:
 *
 * 1. if a cycle ends, its transfers happen, enabled by the pulses that end;
 * 2. clocks and followers take their new values, and triggers are tested;
 * 3. outputs and dumps are made, and a stop takes effect;
 * 4. feeds set their values, which triggers see from the next instant.
 */
import type { Expr, Follower, Run, TraceEvent, When } from '@decksmith/ir';
import type { Diagnostic } from '@decksmith/source';
import type { Engine, Machine, Watcher } from './machine.ts';
import { Stride } from './stride.ts';
import { nextAfter, Timeline } from './timeline.ts';
import { Undecided } from './undecided.ts';

export interface ScriptOptions {
  readonly engine: Engine;
  readonly cycles?: number | undefined;
  /** Replaces the script's outputs by these values, at time 0 and after each cycle. */
  readonly watched?: readonly Expr[] | undefined;
  /** Give one row only, with the state at the end. */
  readonly final?: boolean | undefined;
  readonly watcher?: Watcher | undefined;
  /** Give the watched values just before each edge instead, when a debugger can see what the edge will act on. */
  readonly atEdges?: boolean;
}

/** A run whose end depends on a trigger is given up after this many instants without taking in any data. */
const PATIENCE = 200_000;

export function runScript(run: Run, options: ScriptOptions): { simulator: Machine; events: Generator<TraceEvent> } {
  const timeline = new Timeline(run);
  const outputs = options.watched ? [] : run.outputs;
  const whens = [...run.stops, ...[outputs, run.dumps, run.feeds].flat().map(({ when }) => when)];
  const stride = new Stride(timeline, whens, (options.final ? undefined : options.watched) ?? []);
  const simulator = options.engine(stride.design, stride.plan);
  for (const { target, value } of run.initial) simulator.set(target, value);
  return { simulator, events: events({ ...run, outputs }, { timeline, whens, stride, simulator }, options) };
}

function* events(
  run: Run,
  { timeline, whens, stride, simulator }: { timeline: Timeline; whens: When[]; stride: Stride; simulator: Machine },
  options: ScriptOptions,
): Generator<TraceEvent> {
  const { feeds, dumps, stops, outputs } = run;
  const { watcher } = options;
  const triggers = new Triggers(whens, simulator);
  const followers = run.followers.map((follower) => new Following(follower, simulator));
  const positions = feeds.map(() => 0);
  const everything = options.watched ?? outputs.flatMap(({ probes }) => probes.map(({ value }) => value));
  const endsSurely =
    options.cycles !== undefined ||
    stops.some(({ kind }) => kind !== 'trigger') ||
    feeds.some(({ when, cyclic }) => !cyclic && when.kind === 'periodic');
  const mayStride = endsSurely && !watcher && !options.atEdges && !followers.length;
  let idle = 0;
  let hasStridden = false;

  for (let time = 0; ;) {
    const endsCycle = timeline.endsCycle(time);
    if (endsCycle && !hasStridden) {
      for (const clock of timeline.clocks) simulator.put(clock.facility, timeline.endingAt(clock, time));
      if (options.atEdges) yield { kind: 'row', time, values: everything.map((value) => simulator.get(value)) };
      simulator.step();
    }
    for (const clock of timeline.clocks) simulator.put(clock.facility, timeline.levelAt(clock, time));
    for (const follower of followers) follower.update(time);
    const fired = triggers.firing(time);

    const row = (values: (bigint | undefined)[]): TraceEvent => ({ kind: 'row', time, values });
    const present = (): bigint[] => everything.map((value) => simulator.get(value));
    if (!options.final && !options.atEdges && options.watched && (endsCycle || time === 0)) yield row(present());
    if (!options.final && outputs.some(({ when }) => fired.has(when))) {
      yield row(
        outputs.flatMap(({ when, probes }) =>
          probes.map(({ value }) => (fired.has(when) ? simulator.get(value) : undefined)),
        ),
      );
    }
    for (const { memory, from, to } of dumps.filter(({ when }) => fired.has(when))) {
      const { name, width } = run.design.facilities[memory]!;
      const words = Array.from({ length: to - from + 1 }, (_, index) =>
        simulator.readWord(memory, BigInt(from + index)),
      );
      yield { kind: 'dump', time, name, width, from, words };
    }

    const due = feeds.flatMap((feed, index) =>
      fired.has(feed.when) ? [{ ...feed, position: positions[index]!++ }] : [],
    );
    const reason = stops.some((when) => fired.has(when))
      ? 'stop'
      : due.some(({ cyclic, groups, position }) => !cyclic && position >= groups.length)
        ? 'input'
        : simulator.cycle >= (options.cycles ?? Infinity)
          ? 'cycles'
          : undefined;
    for (const { groups, position, cyclic } of reason ? [] : due) {
      for (const { target, value } of groups[position % groups.length]!) simulator.set(target, value);
      if (!cyclic) idle = 0;
    }
    watcher?.instant(
      time,
      watcher.values.map((value) => simulator.get(value)),
    );
    if (reason) {
      if (options.final) yield row(present());
      yield { kind: 'end', time: reason === 'input' ? time + 1 : time, reason };
      return;
    }
    if (!endsSurely && ++idle > PATIENCE) throw new Undecided([endless(run, time)]);
    const scheduled = [...whens.map((when) => nextTime(when, time)), ...followers.map(({ nextTime: next }) => next)];
    const next = scheduled.reduce((a, b) => Math.min(a, b), Infinity);
    const most = Math.min(Math.floor((next - time) / timeline.tick), (options.cycles ?? Infinity) - simulator.cycle);
    const isQuiet = mayStride && !due.length && most > 0 && timeline.startsCycle(time);
    const rows = isQuiet ? stride.take(simulator, time, most, triggers.high) : undefined;
    const count = rows?.count ?? 0;
    for (let at = 1; at < count && options.watched && !options.final; at++)
      yield { kind: 'row', time: time + at * timeline.tick, values: rows!.values(at) };
    hasStridden = count > 0;
    if (hasStridden) time += count * timeline.tick;
    else time = due.length ? time + 1 : Math.min(next, timeline.nextChange(time));
  }
}

function endless({ span }: Run, time: number): Diagnostic {
  const hint = 'no stop was triggered and no more data was read; give a time to stop at, or --cycles';
  return { severity: 'error', code: 'endless-run', span, message: `the run had not ended by time ${time}`, hint };
}

function nextTime(when: When, time: number): number {
  if (when.kind === 'periodic') return nextAfter(time, when.first, when.period);
  return when.kind === 'timed' && when.time > time ? when.time : Infinity;
}

class Triggers {
  readonly high = new Set<When>();

  constructor(
    private readonly whens: readonly When[],
    private readonly simulator: Machine,
  ) {}

  firing(time: number): Set<When> {
    return new Set(
      this.whens.filter((when) =>
        when.kind === 'trigger' ? this.rises(when, when.condition) : nextTime(when, time - 1) === time,
      ),
    );
  }

  private rises(when: When, condition: Expr): boolean {
    const wasHigh = this.high.delete(when);
    if (this.simulator.get(condition) !== 0n) this.high.add(when);
    return !wasHigh && this.high.has(when);
  }
}

class Following {
  /** The changes of the source that have not come through yet. */
  private readonly changes: { time: number; value: bigint }[] = [];
  private last: bigint | undefined;

  constructor(
    private readonly follower: Follower,
    private readonly simulator: Machine,
  ) {}

  get nextTime(): number {
    return this.changes[0]?.time ?? Infinity;
  }

  update(time: number): void {
    const value = this.simulator.get(this.follower.source);
    if (value !== this.last) this.changes.push({ time: time + this.follower.delay, value: (this.last = value) });
    if (this.nextTime === time) this.simulator.put(this.follower.facility, this.changes.shift()!.value);
  }
}
