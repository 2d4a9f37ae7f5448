/** What the drivers of a run need of an engine. `Simulator` says what each member means. */
import type { Design, Expr, FacilityId, Rows } from '@decksmith/ir';
import type { Diagnostic } from '@decksmith/source';
import type { Shown } from './routine.ts';

/** The inputs and the storage of a run. */
export interface Snapshot {
  readonly cycle: number;
  /** By facility. */
  readonly values: readonly bigint[];
  readonly memories: ReadonlyMap<FacilityId, ReadonlyMap<number, bigint>>;
  /** Slot `cycle % length` comes out next. */
  readonly delays: ReadonlyMap<FacilityId, readonly bigint[]>;
}

export interface Machine extends Snapshot {
  readonly design: Design;
  readonly diagnostics: readonly Diagnostic[];
  onShow: ((items: Shown, cycle: number) => void) | undefined;
  get(expr: Expr): bigint;
  set(target: Expr, value: bigint): void;
  put(facility: FacilityId, value: bigint): void;
  readWord(memory: FacilityId, address: bigint): bigint;
  step(): unknown;
  resume(other: Snapshot, cycle: number): void;
  /**
   * Runs up to `most` cycles by the plan, and gives a row of what it records for each. It may run fewer, or none, and
   * does not go on after an error. The rows hold until it is next used.
   * @param inputs At least `most` rows, if the plan has inputs.
   */
  burst?(most: number, inputs?: Rows): Rows | undefined;
}

/** What a burst does in each cycle, in this order, before the edge. */
export interface Plan {
  readonly inputs: readonly Expr[];
  /** One bit. A burst ends before a cycle in which it is 1. */
  readonly pause: Expr;
  readonly recorded: readonly Expr[];
  /** The driver may give values to clocks. */
  readonly setsClocks: boolean;
}

/** Makes the machine for one run. */
export type Engine = (design: Design, plan: Plan) => Machine;

/** Takes some values at each instant, for a waveform. */
export interface Watcher {
  readonly values: readonly Expr[];
  instant(time: number, values: readonly bigint[]): void;
  /** Takes successive cycles at once. */
  cycles(first: number, rows: Rows): void;
}
