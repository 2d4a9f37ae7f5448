/**
 * A simulation that moves a moment at a time. A moment is the start of a cycle, or lies between two acts of a process.
 * A cycle's last act and its edge are one move.
 */
import type { Act, Design, Expr } from '@decksmith/ir';
import type { Simulator } from '@decksmith/sim';
import type { Counters } from './counters.ts';
import type { Driver, Pause } from './drivers.ts';
import type { Host } from './host.ts';

export class Machine {
  /** No act of this cycle has been performed. */
  isAtStart = true;
  /** It has not moved since it was made. */
  isFresh = true;
  /** Edges, and changes from one run to the next. */
  turns = 0;
  /** The design broke a rule of its language, or the simulator gave up. */
  hasFailed = false;
  private readonly pauses: ReturnType<Driver>;
  private pause: Pause;
  private reported = 0;

  constructor(
    private readonly design: Design,
    driver: Driver,
    private readonly counters: Counters,
    private readonly host: Host,
  ) {
    this.pauses = driver();
    this.pause = this.pauses.next().value;
    this.listen();
  }

  get simulator(): Simulator {
    return this.pause.simulator;
  }

  get cycle(): number {
    return this.pause.cycle;
  }

  /** What has just ended. */
  get note(): string | undefined {
    return this.isAtStart ? this.pause.note : undefined;
  }

  /** A `set` may undo this. */
  get hasStopped(): boolean {
    const { stop } = this.design;
    return stop !== undefined && this.isAtStart && !this.pause.isBetweenRuns && this.holds(stop);
  }

  /** Whether an edge comes, unless the user changes something. */
  get isLive(): boolean {
    return !this.hasFailed && !this.pause.isBetweenRuns && !this.hasStopped;
  }

  /** The act that comes next. */
  get act(): Act | undefined {
    return this.isLive ? this.simulator.processes.upcoming() : undefined;
  }

  holds(condition: Expr): boolean {
    return this.simulator.get(condition) === 1n;
  }

  move(): void {
    const { simulator, act } = this;
    this.isFresh = false;
    // This stays if the simulator throws, since a driver cannot go on from there.
    this.hasFailed = true;
    if (act) {
      this.counters.performed(act);
      simulator.processes.advance();
      this.isAtStart = false;
    }
    if (this.reportNews()) return;
    if (!act || !simulator.processes.upcoming()) {
      if (!this.pause.isBetweenRuns) this.counters.endsCycle(simulator);
      this.pause = this.pauses.next().value;
      this.isAtStart = true;
      this.turns++;
      if (this.simulator !== simulator) this.listen();
    }
    this.hasFailed = this.reportNews();
  }

  private listen(): void {
    this.reported = 0;
    this.simulator.onAction = (action) => this.counters.performed(action);
    this.simulator.onShow = (items, cycle) =>
      this.host.print(`cycle ${cycle}: ${items.map(({ label, value }) => `${label}=${value}`).join(' ')}`);
  }

  /** Returns whether there is an error among them. */
  private reportNews(): boolean {
    const { diagnostics } = this.simulator;
    if (diagnostics.length === this.reported) return false;
    const news = diagnostics.slice(this.reported);
    this.reported = diagnostics.length;
    this.host.report(news);
    return news.some(({ severity }) => severity === 'error');
  }
}
