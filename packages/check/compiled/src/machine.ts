/** A design that runs as compiled code, and seems to a driver just like the reference simulator. */
import { type Design, type Expr, type FacilityId, ones, placeParts, Rows } from '@decksmith/ir';
import { type Machine, type Plan, type Shown, type Snapshot, Undecided, Warnings } from '@decksmith/sim';
import type { Diagnostic } from '@decksmith/source';
import type { Instance } from '@decksmith/wasm';
import { emit } from './code/emit.ts';
import type { Host } from './cycle/context.ts';
import { type Program, programOf, type Table } from './cycle/program.ts';
import { type Reading, readingOf, valueOf } from './reader.ts';
import { State } from './state.ts';

/** The engine optimizes code while it runs, but only a new call gets the result. So calls start short, and grow. */
const BURST = { first: 256, most: 65_536 };

export class CompiledMachine implements Machine {
  onShow: ((items: Shown, cycle: number) => void) | undefined;

  private readonly program: Omit<Program, 'run' | 'look'>;
  private readonly functions: Instance['functions'];
  private readonly state: State;
  private readonly inputs: Rows | undefined;
  private readonly recorded: Rows;
  private readonly readings = new WeakMap<Expr, Reading>();
  private readonly store = {
    values: [],
    readWord: (memory: FacilityId, address: bigint) => this.readWord(memory, address),
  };
  private readonly warnings = new Warnings();
  /** The warnings of the last cycle that had any, until it is over. */
  private pending: { rank: number; cycle: number; give: Parameters<Host['warn']>[1] }[] = [];
  private isSettled = false;

  constructor(
    readonly design: Design,
    plan: Plan,
  ) {
    const { run, look, ...program } = programOf(design, plan);
    const { module, layout } = emit(program.storage, { run, look });
    this.program = program;
    const host = this.host();
    const { memory, functions } = module.start(layout.bytes, [
      (index) => program.handlers[index]!(host),
      (address, id, limb) => this.state.fetch(address, id, limb),
      (address, id, limb) => this.state.deposit(address, id, limb),
    ]);
    this.functions = functions;
    const state = (this.state = new State(layout, memory));
    const rowsOf = ({ list, widths }: Table): Rows =>
      Rows.of(widths, Rows.capacity(widths), state.words.subarray(state.startOf(list)));
    this.inputs = program.inputs && rowsOf(program.inputs);
    this.recorded = program.recorded ? rowsOf(program.recorded) : Rows.of([], BURST.most);
    this.moveTo(0);
  }

  get cycle(): number {
    return this.state.getNumber(this.program.cycle.facility);
  }

  get diagnostics(): readonly Diagnostic[] {
    return this.warnings.diagnostics;
  }

  get values(): Snapshot['values'] {
    return this.design.facilities.map((_, id) => valueOf(this.design, this.state, id));
  }

  get memories(): Snapshot['memories'] {
    return new Map(
      this.design.facilities.flatMap(({ kind }, id) =>
        kind === 'memory' ? [[id, this.state.contentsOf(id)] as const] : [],
      ),
    );
  }

  get delays(): Snapshot['delays'] {
    const lines = this.program.rings.filter(({ next }) => next);
    return new Map(
      lines.map(({ facility, list, length }) => [
        facility,
        Array.from({ length }, (_, at) => this.state.readWord(list, at)),
      ]),
    );
  }

  resume({ values, memories, delays, cycle: theirs }: Snapshot, cycle: number): void {
    const { state } = this;
    values.forEach((value, id) => this.design.facilities[id]!.kind !== 'memory' && state.put(id, value));
    for (const [id, words] of memories) {
      for (const address of state.contentsOf(id).keys()) state.writeWord(id, address, 0n);
      words.forEach((value, address) => state.writeWord(id, address, value));
    }
    for (const { facility, list, length } of this.program.rings) {
      const ahead = length - (theirs % length) + cycle;
      delays.get(facility)?.forEach((value, at) => state.writeWord(list, (at + ahead) % length, value));
    }
    this.moveTo(cycle);
  }

  get(expr: Expr): bigint {
    let reading = this.readings.get(expr);
    if (!reading) this.readings.set(expr, (reading = readingOf(this.design, this.state, this.store, expr)));
    if (reading.readsTerminal) {
      if (!this.isSettled) this.functions.look!();
      this.isSettled = true;
      this.checkOverruns();
    }
    return reading.evaluate();
  }

  set(target: Expr, value: bigint): void {
    if (target.op === 'concat') {
      for (const { part, offset } of placeParts(target.parts).toReversed())
        this.set(part, (value >> BigInt(offset)) & ones(part.width));
      return;
    }
    if (target.op !== 'ref' && target.op !== 'read') throw new Error(`a ${target.op} cannot be set`);
    const { state } = this;
    const into = (whole: bigint): bigint =>
      (whole & ~(ones(target.width) << BigInt(target.low))) | (value << BigInt(target.low));
    if (target.op === 'read') {
      const address = this.get(target.address);
      if (this.hasWord(target.memory, address))
        state.writeWord(target.memory, Number(address), into(this.readWord(target.memory, address)));
      this.isSettled = false;
      return;
    }
    const whole = into(state.get(target.facility));
    const ring =
      this.design.facilities[target.facility]!.kind === 'delay' &&
      this.program.rings.find(({ facility }) => facility === target.facility);
    for (let at = 0; ring && at < ring.length; at++) state.writeWord(ring.list, at, whole);
    this.put(target.facility, whole);
  }

  put(facility: FacilityId, value: bigint): void {
    if (this.isSettled && this.state.get(facility) === value) return;
    this.state.put(facility, value);
    this.isSettled = false;
  }

  readWord(memory: FacilityId, address: bigint): bigint {
    return this.hasWord(memory, address) ? this.state.readWord(memory, Number(address)) : 0n;
  }

  step(): void {
    if (this.run(1, false) === 0) this.checkOverruns();
  }

  burst(most: number, inputs?: Rows): Rows {
    const count = Math.min(most, this.recorded.count, BURST.first + this.cycle);
    if (inputs) this.inputs?.words.set(inputs.slice(0, count).words);
    return this.recorded.slice(0, this.run(count, true));
  }

  /** Returns how many cycles were run. */
  private run(count: number, isBurst: boolean): number {
    const { state, program, cycle } = this;
    state.putNumber(program.limit.facility, cycle + count);
    state.putNumber(program.isBurst.facility, Number(isBurst));
    this.isSettled = false;
    this.functions.run!();
    this.giveWarnings();
    return this.cycle - cycle;
  }

  private host(): Host {
    return {
      read: ({ facility }) => this.state.get(facility),
      put: (variable, value) => this.state.put(variable, value),
      readWord: (memory, address) => this.readWord(memory, address),
      show: (items) => this.onShow?.(items, this.cycle),
      halt: () => this.state.putNumber(this.program.limit.facility, this.cycle + 1),
      warn: (rank, give) => {
        if (this.pending[0]?.cycle !== this.cycle) this.giveWarnings();
        this.pending.push({ rank, cycle: this.cycle, give });
      },
    };
  }

  private giveWarnings(): void {
    if (!this.pending.length) return;
    for (const { give, cycle } of this.pending.sort((a, b) => a.rank - b.rank)) give(this.warnings, cycle);
    this.pending = [];
  }

  private checkOverruns(): void {
    for (const { overrun, overruns } of this.program.routines) {
      const why = overruns[this.state.getNumber(overrun.facility) - 1];
      if (why) throw new Undecided([{ ...why, message: `${why.message} in cycle ${this.cycle}` }]);
    }
  }

  private hasWord(memory: number, address: bigint): boolean {
    return address < this.program.storage.memory(memory).words;
  }

  private moveTo(cycle: number): void {
    const { state, program } = this;
    state.putNumber(program.cycle.facility, cycle);
    for (const { facility, list, length, position, next } of program.rings) {
      state.putNumber(position.facility, cycle % length);
      if (!next) state.put(facility, state.readWord(list, cycle % length));
    }
    this.isSettled = false;
  }
}
