/**
 * The reference simulator. It interprets a Design directly and shares no code with translation or bit-blasting,
 * so that it can judge them.
 *
 * Terminals settle when a value is asked for. A group that reads its own bits, such as a ripple carry, is evaluated
 * until nothing changes; it has one solution, since a design has no true loop. A routine runs as part of settling,
 * and the words that it writes wait for the edge. Processes have their turns at the edge.
 */
import { type Action, type Design, type Expr, type FacilityId, type FacilityOf, visitExpr } from '@decksmith/ir';
import type { Diagnostic, Span } from '@decksmith/source';
import { Drive, Warnings } from './drive.ts';
import { type Evaluator, evaluator, mask } from './evaluate.ts';
import type { Machine, Snapshot } from './machine.ts';
import {
  type ActionNode,
  type ChoiceNode,
  type Node,
  type Place,
  prepare,
  type Program,
  type Wire,
} from './program.ts';
import { Processes, type Storage } from './process.ts';
import type { Shown, Surroundings } from './routine.ts';
import { Undecided } from './undecided.ts';

interface Edge {
  readonly facilities: Map<FacilityId, Drive>;
  readonly words: Map<string, { readonly memory: FacilityId; readonly address: number; readonly drive: Drive }>;
}

export class Simulator implements Machine, Surroundings, Storage {
  /** By facility. Those of terminals are only valid after `settle`. */
  readonly values: bigint[];
  /** Edges since the last reset. */
  cycle = 0;
  /** Called for each action that takes place. */
  onAction: ((action: Action) => void) | undefined;
  /** Called at the edge, for each list of values that a routine has shown in the cycle. */
  onShow: ((items: Shown, cycle: number) => void) | undefined;
  /** A caller may take them through a cycle act by act, and `step` does the rest. */
  readonly processes: Processes;
  acting: Span | undefined;

  private readonly program: Program;
  readonly memories = new Map<FacilityId, Map<number, bigint>>();
  /** The values on their way through each delay; slot `cycle % length` comes out next. */
  readonly delays = new Map<FacilityId, bigint[]>();
  private readonly clocks: FacilityId[] = [];
  private readonly states: [FacilityId, FacilityOf<'state'>][] = [];
  private readonly evaluators = new WeakMap<Expr, Evaluator>();
  private readonly warnings = new Warnings();
  private settled = false;
  /** Decisions are remembered within one pass over the terminals. */
  private pass = 0;
  /** The words that processes have written in this cycle. */
  private readonly stored: { memory: FacilityId; address: number }[] = [];
  /** A routine was given up while settling. That is an error only once a terminal or the edge is asked for. */
  private overrun: Diagnostic | undefined;

  constructor(readonly design: Design) {
    this.values = design.facilities.map(() => 0n);
    this.program = prepare(design, this);
    this.processes = new Processes(design, this);
    design.facilities.forEach((facility, id) => {
      if (facility.kind === 'memory') this.memories.set(id, new Map(facility.contents));
      if (facility.kind === 'clock') this.clocks.push(id);
      if (facility.kind === 'state') this.states.push([id, facility]);
    });
    this.reset();
  }

  get diagnostics(): readonly Diagnostic[] {
    return this.warnings.diagnostics;
  }

  /** Returns registers, delays, clocks and processes to their start. Inputs and memories stay as they are. */
  reset(): void {
    this.cycle = 0;
    this.processes.reset();
    this.design.facilities.forEach((facility, id) => {
      if (facility.kind === 'register' || facility.kind === 'delay') this.values[id] = facility.initial;
      if (facility.kind === 'delay') this.delays.set(id, Array<bigint>(facility.cycles).fill(facility.initial));
    });
    this.startCycle();
  }

  /** Takes over the inputs and the storage of another run of the design, and perhaps the time of its clocks. */
  resume(other: Snapshot, cycle: number): void {
    other.values.forEach((value, id) => (this.values[id] = value));
    for (const [id, words] of other.memories) this.memories.set(id, new Map(words));
    for (const [id, line] of other.delays) {
      const ahead = (other.cycle - (cycle % line.length) + line.length) % line.length;
      this.delays.set(id, [...line.slice(ahead), ...line.slice(0, ahead)]);
    }
    this.cycle = cycle;
    this.startCycle();
  }

  get(expr: Expr): bigint {
    this.settle();
    if (this.overrun && this.readsTerminal(expr)) this.giveUp(this.overrun);
    let evaluate = this.evaluators.get(expr);
    if (!evaluate) this.evaluators.set(expr, (evaluate = evaluator(expr, this)));
    return evaluate();
  }

  /** Sets bits of inputs, registers, delays or clocks, or a memory word. A clock keeps the value for this cycle only. */
  set(target: Expr, value: bigint): void {
    if (target.op === 'concat') {
      let rest = value;
      for (const part of target.parts.toReversed()) {
        this.set(part, rest & mask(part.width));
        rest >>= BigInt(part.width);
      }
      return;
    }
    if (target.op !== 'ref' && target.op !== 'read') throw new Error(`a ${target.op} cannot be set`);
    const shift = BigInt(target.low);
    const into = (whole: bigint): bigint => (whole & ~(mask(target.width) << shift)) | (value << shift);
    if (target.op === 'read') {
      const address = this.get(target.address);
      this.writeWord(target.memory, Number(address), into(this.readWord(target.memory, address)));
    } else {
      this.delays.get(target.facility)?.fill(into(this.values[target.facility]!));
      this.put(target.facility, into(this.values[target.facility]!));
    }
  }

  /** Sets a whole input or register. */
  put(facility: FacilityId, value: bigint): void {
    if (this.values[facility] !== value) this.settled = false;
    this.values[facility] = value;
  }

  readWord(memory: FacilityId, address: bigint): bigint {
    return this.hasWord(memory, address) ? (this.memories.get(memory)!.get(Number(address)) ?? 0n) : 0n;
  }

  wordsOf(memory: FacilityId): number {
    return (this.design.facilities[memory] as FacilityOf<'memory'>).words;
  }

  writeWord(memory: FacilityId, address: number, value: bigint): void {
    this.memories.get(memory)!.set(address, value);
    this.settled = false;
  }

  store(memory: FacilityId, address: bigint, value: bigint): void {
    if (!this.hasWord(memory, address)) return;
    this.writeWord(memory, Number(address), value);
    this.stored.push({ memory, address: Number(address) });
  }

  report(diagnostic: Diagnostic): void {
    this.warnings.banned(diagnostic, this.cycle);
  }

  settle(): void {
    if (this.settled) return;
    const { values } = this;
    this.settled = true;
    this.pass++;
    for (const [id, { register, code }] of this.states) values[id] = values[register] === code ? 1n : 0n;
    for (const { wires, routines, cyclic } of this.program.groups) {
      for (let changed = true; changed; changed &&= cyclic) {
        changed = false;
        for (const wire of wires) {
          const value = this.valueOf(wire);
          if (value === values[wire.facility]) continue;
          values[wire.facility] = value;
          changed = true;
          if (cyclic) this.pass++;
        }
        for (const routine of routines) {
          if (!routine.run()) continue;
          changed = true;
          this.pass++;
        }
      }
    }
    this.overrun = this.program.routines.find(({ overrun }) => overrun)?.overrun;
  }

  /** The clock's edge: all transfers of the cycle happen at once. Returns the memory words that were written. */
  step(): { memory: FacilityId; address: number }[] {
    this.settle();
    if (this.overrun) this.giveUp(this.overrun);
    for (const ban of this.design.bans ?? []) if (this.get(ban.condition) === 1n) this.report(ban.diagnostic);
    this.processes.finishCycle();
    const edge: Edge = { facilities: new Map(), words: new Map() };
    this.collect(this.program.root, edge);

    for (const [id, { mask: driven, value }] of edge.facilities) {
      if (this.design.facilities[id]!.kind === 'register') this.values[id] = (this.values[id]! & ~driven) | value;
    }
    for (const { memory, address, drive } of edge.words.values()) this.writeWord(memory, address, drive.value);
    const written = [...edge.words.values(), ...this.commitRoutines(), ...this.stored.splice(0)];
    for (const [id, line] of this.delays) {
      line[this.cycle % line.length] = edge.facilities.get(id)?.value ?? 0n;
      this.values[id] = line[(this.cycle + 1) % line.length]!;
    }
    this.cycle++;
    this.startCycle();
    return written;
  }

  private commitRoutines(): { memory: FacilityId; address: number }[] {
    return this.program.routines.flatMap(({ written, strays, shown }) => {
      for (const items of shown) this.onShow?.(items, this.cycle);
      for (const [span, { memory, address }] of strays)
        this.warnings.strayAddress(span, this.design.facilities[memory]!, address, this.cycle);
      return [...written].flatMap(([memory, words]) => {
        words.forEach((value, address) => this.writeWord(memory, address, value));
        return [...words.keys()].map((address) => ({ memory, address }));
      });
    });
  }

  private readsTerminal(expr: Expr): boolean {
    const read: FacilityId[] = [];
    visitExpr(expr, (part) => part.op === 'ref' && read.push(part.facility));
    return read.some((id) => this.design.facilities[id]!.kind === 'terminal');
  }

  private giveUp(overrun: Diagnostic): never {
    throw new Undecided([{ ...overrun, message: `${overrun.message} in cycle ${this.cycle}` }]);
  }

  private startCycle(): void {
    this.settled = false;
    for (const id of this.clocks) {
      const { period, width: phases } = this.design.facilities[id] as FacilityOf<'clock'>;
      const ended = (((this.cycle % period) + 1) * phases) / period;
      this.values[id] = Number.isInteger(ended) ? 1n << BigInt(phases - ended) : 0n;
    }
  }

  private hasWord(memory: FacilityId, address: bigint): boolean {
    const facility = this.design.facilities[memory] as FacilityOf<'memory'>;
    if (address >= facility.words && this.acting)
      this.warnings.strayAddress(this.acting, facility, address, this.cycle);
    return address < facility.words;
  }

  private valueOf({ drivers }: Wire): bigint {
    let value = 0n;
    for (const { node, share, place } of drivers) {
      if (this.isReached(place)) value = value === 0n ? share.move(node.source()) : value | share.move(node.source());
    }
    return value;
  }

  private isReached(place: Place | undefined): boolean {
    return !place || (this.isReached(place.choice.place) && this.decision(place.choice) === place.branch);
  }

  private decision(choice: ChoiceNode): number {
    if (choice.pass !== this.pass) choice.taken = choice.decide();
    choice.pass = this.pass;
    return choice.taken;
  }

  private collect(nodes: readonly Node[], edge: Edge): void {
    for (const node of nodes) {
      if (!('action' in node)) this.collect(node.branches[this.decision(node)] ?? [], edge);
      else if (node.enable?.() !== 0n) {
        this.acting = node.action.span;
        if (!node.isHarmless) this.perform(node, edge);
        this.acting = undefined;
        this.onAction?.(node.action);
      }
    }
  }

  private perform({ action, source, address, shares }: ActionNode, edge: Edge): void {
    const { facilities } = this.design;
    const value = source();
    for (const share of shares) {
      let drive = edge.facilities.get(share.facility);
      if (!drive) edge.facilities.set(share.facility, (drive = new Drive(facilities[share.facility]!.name)));
      this.add(drive, action, share.mask, share.move(value));
    }
    const index = address?.();
    if (action.kind !== 'store' || !this.hasWord(action.memory, index!)) return;
    const name = `${facilities[action.memory]!.name}(${index!})`;
    const word = edge.words.get(name) ?? { memory: action.memory, address: Number(index), drive: new Drive(name) };
    edge.words.set(name, word);
    this.add(word.drive, action, mask(action.source.width), value);
  }

  private add(drive: Drive, action: Action, bits: bigint, value: bigint): void {
    const source = { action, mask: bits, value };
    if (drive.add(source)) this.warnings.conflict(drive, source, this.cycle);
  }
}
