import type { Design, Expr, FacilityId, Rows } from '@decksmith/ir';
import type { Machine, Snapshot } from '@decksmith/sim';
import type { Diagnostic } from '@decksmith/source';

/**
 * Runs one machine for some cycles, and then another. Engines keep the state of processes each in its own way, so the
 * second is not given the state: it is taken through all that the first was.
 */
export class Relay implements Machine {
  private history: ((machine: Machine) => unknown)[] | undefined = [];

  /** @param next Gives nothing if the first must go on. */
  constructor(
    private machine: Machine,
    private cycles: number,
    private readonly next: () => Machine | undefined,
  ) {}

  get design(): Design {
    return this.machine.design;
  }

  get diagnostics(): readonly Diagnostic[] {
    return this.machine.diagnostics;
  }

  get onShow(): Machine['onShow'] {
    return this.machine.onShow;
  }

  set onShow(listener: Machine['onShow']) {
    this.machine.onShow = listener;
  }

  get cycle(): number {
    return this.machine.cycle;
  }

  get values(): Snapshot['values'] {
    return this.machine.values;
  }

  get memories(): Snapshot['memories'] {
    return this.machine.memories;
  }

  get delays(): Snapshot['delays'] {
    return this.machine.delays;
  }

  get(expr: Expr): bigint {
    return this.machine.get(expr);
  }

  readWord(memory: FacilityId, address: bigint): bigint {
    return this.machine.readWord(memory, address);
  }

  set(target: Expr, value: bigint): void {
    this.change((machine) => machine.set(target, value));
  }

  put(facility: FacilityId, value: bigint): void {
    this.change((machine) => machine.put(facility, value));
  }

  resume(other: Snapshot, cycle: number): void {
    this.change((machine) => machine.resume(other, cycle));
  }

  step(): void {
    this.change((machine) => machine.step());
    if (!this.history || --this.cycles > 0) return;
    const second = this.next();
    if (second) {
      for (const change of this.history) change(second);
      second.onShow = this.onShow;
      this.machine = second;
    }
    this.history = undefined;
  }

  burst(most: number, inputs?: Rows): Rows | undefined {
    return this.machine.burst?.(most, inputs);
  }

  private change(change: (machine: Machine) => unknown): void {
    change(this.machine);
    this.history?.push(change);
  }
}
