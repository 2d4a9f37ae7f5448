import { asRefs, type BulkEvent, type Design, type Interval, type Schedule, type Setting } from '@decksmith/ir';
import { type Endings, withEndings } from './endings.ts';
import type { Engine, Machine, Snapshot } from './machine.ts';
import { Simulator } from './simulator.ts';
import { planOf, runStimulus, type StimulusOptions } from './stimulus.ts';

interface RunOptions extends Pick<StimulusOptions, 'watched' | 'final' | 'watcher'> {
  readonly engine: Engine;
  /** In place of the schedule's. */
  readonly cycles?: number | undefined;
  /** Inputs that keep these values, whatever the schedule gives them. */
  readonly held: readonly Setting[];
  /** The run before, which has ended. */
  readonly before?: ScheduledRun | undefined;
  readonly intervals?: readonly Interval[] | undefined;
}

/** One run of a deck's own cards. Its rows are those of a stimulus. */
export class ScheduledRun {
  readonly machine: Machine;
  hasEnded = false;
  /** The count of cycles, which is what the schedule goes by, and the clocks' count, at the start. */
  private readonly start: number;
  private readonly clockStart: number;
  private readonly endings: Endings;
  private readonly running: StimulusOptions;
  private endedIdle = false;

  constructor(
    private readonly design: Design,
    private readonly schedule: Schedule,
    private readonly options: RunOptions,
  ) {
    const { resumes, initial = [], settings, shown } = schedule;
    const { watched, final, watcher, cycles = schedule.cycles } = options;
    const before = resumes && options.before;
    this.start = before && resumes.keepsCount ? before.count : 0;
    this.clockStart = before && resumes.keepsClock ? before.machine.cycle : 0;
    this.endings = withEndings(design, schedule);
    this.running = { watched, final, watcher, cycles, shown, ends: this.endings.ends, prepare: this.preparer(cycles) };
    const setsClocks = [initial, ...settings.values()]
      .flat()
      .some(({ target }) => asRefs(target)?.some(({ facility }) => design.facilities[facility]!.kind === 'clock'));
    this.machine = options.engine(this.endings.design, { ...planOf(design, this.running), setsClocks });
    if (before) this.machine.resume(before.lastState(), this.clockStart);
    this.give(initial);
  }

  private get count(): number {
    return this.start + this.machine.cycle - this.clockStart;
  }

  *events(): Generator<BulkEvent> {
    const { machine, options } = this;
    const intervals = options.final ? undefined : options.intervals;
    for (const event of runStimulus(machine, this.running)) {
      const time = this.start + event.time;
      if (intervals && event.kind === 'row') yield* this.dueOf(time, intervals, () => event.values);
      else if (intervals && event.kind === 'rows') {
        for (let row = 0; row < event.rows.count; row++)
          if (this.hasRow(time + row, intervals))
            yield* this.dueOf(time + row, intervals, () => event.rows.values(row));
      } else yield { ...event, time };
      if (event.kind !== 'end' || event.reason !== 'stop') continue;
      const { stop } = this.design;
      this.endedIdle = !(stop && machine.get(stop) === 1n) && machine.get(this.endings.idle) === 1n;
    }
    this.hasEnded = true;
  }

  private give(settings: readonly Setting[]): void {
    for (const { target, value } of [...settings, ...this.options.held]) this.machine.set(target, value);
  }

  private preparer(cycles: number): (cycle: number) => number {
    const { start, schedule, endings } = this;
    const events = [...(schedule.events ?? [])];
    const lastEvent = events.reduce((last, count) => (count < start + cycles ? Math.max(last, count) : last), 0);
    const coming = [...schedule.settings.keys(), ...events].sort((a, b) => b - a);
    return (cycle) => {
      const count = start + cycle;
      this.give(schedule.settings.get(count) ?? []);
      this.machine.set(endings.quiet, BigInt(count >= lastEvent));
      if (schedule.events?.has(count)) this.machine.set(endings.times, 0n);
      while ((coming.at(-1) ?? Infinity) <= count) coming.pop();
      return (coming.at(-1) ?? Infinity) - start;
    };
  }

  private isWhole(time: number): boolean {
    return time === this.start || this.schedule.events?.has(time) === true;
  }

  private isDue({ first, period, onClock }: Interval, time: number): boolean {
    const since = (onClock ? time - this.start + this.clockStart : time) - first;
    return since >= 0 && since % period === 0;
  }

  private hasRow(time: number, intervals: readonly Interval[]): boolean {
    return this.isWhole(time) || intervals.some((interval) => interval.columns.length && this.isDue(interval, time));
  }

  /** The row of a cycle with the columns that are due, if any is. */
  private dueOf(
    time: number,
    intervals: readonly Interval[],
    values: () => readonly (bigint | undefined)[],
  ): BulkEvent[] {
    if (!this.hasRow(time, intervals)) return [];
    const due = new Set(intervals.flatMap((interval) => (this.isDue(interval, time) ? interval.columns : [])));
    const isWhole = this.isWhole(time);
    return [{ kind: 'row', time, values: values().map((value, at) => (isWhole || due.has(at) ? value : undefined)) }];
  }

  /** An idle cycle is not counted, but storage has yet to take what an event did in it. */
  private lastState(): Snapshot {
    let last: Snapshot = this.machine;
    if (this.endedIdle) {
      const copy = new Simulator(this.machine.design);
      copy.resume(last, last.cycle);
      copy.step();
      last = copy;
    }
    const { cycle, values, memories, delays } = last;
    return { cycle, values: values.slice(0, this.design.facilities.length), memories, delays };
  }
}
