/** Interprets processes act by act, so that a debugger can stop anywhere within a cycle. */
import type { Act, Design, Expr, FacilityId, Process, Subroutine } from '@decksmith/ir';
import type { Diagnostic, Span } from '@decksmith/source';
import { type Evaluator, evaluator, type Store } from './evaluate.ts';
import { sharesOf } from './shares.ts';

/** The storage that processes change. */
export interface Storage extends Store {
  put(facility: FacilityId, value: bigint): void;
  store(memory: FacilityId, address: bigint, value: bigint): void;
  report(diagnostic: Diagnostic): void;
  /** The place that a warning would name. */
  acting: Span | undefined;
}

/** An open list of acts. */
interface Frame {
  readonly acts: readonly Act[];
  next: number;
  readonly label?: number;
  readonly subroutine?: Subroutine;
}

/** Performs an act for the process whose frames these are. */
type Performer = (stack: Frame[]) => void;

export class Processes {
  private readonly processes: readonly Process[];
  private readonly subroutines: readonly Subroutine[];
  private readonly enabled: readonly Evaluator[];
  private readonly performers = new Map<Act, Performer>();
  /** By process. One that is empty starts again with its next turn. */
  private stacks: Frame[][] = [];
  /** The process that has its turn, or is the next to be offered one. */
  private turn = 0;
  private isInTurn = false;

  constructor(
    design: Design,
    private readonly storage: Storage,
  ) {
    this.processes = design.processes ?? [];
    this.subroutines = design.subroutines ?? [];
    this.enabled = this.processes.map(({ enabled }) => evaluator(enabled, storage));
    this.reset();
  }

  reset(): void {
    this.stacks = this.processes.map(() => []);
    [this.turn, this.isInTurn] = [0, false];
  }

  /** The subroutines that are open in the process that has its turn, outermost first. */
  get calls(): Subroutine[] {
    return (this.stacks[this.turn] ?? []).flatMap(({ subroutine }) => subroutine ?? []);
  }

  /** The act that comes next in this cycle, if any is left. Asking may start a turn. */
  upcoming(): Act | undefined {
    for (; this.turn < this.processes.length; this.turn++) {
      const stack = this.stacks[this.turn]!;
      if (!this.isInTurn && !this.startTurn(stack)) continue;
      for (let frame = stack.at(-1); frame; frame = stack.at(-1)) {
        const act = frame.acts[frame.next];
        if (act) return act;
        stack.pop();
      }
      this.isInTurn = false;
    }
    return undefined;
  }

  /** Performs the upcoming act, and returns whether there was one. */
  advance(): boolean {
    const act = this.upcoming();
    if (!act) return false;
    const stack = this.stacks[this.turn]!;
    stack.at(-1)!.next++;
    let perform = this.performers.get(act);
    if (!perform) this.performers.set(act, (perform = this.performerOf(act)));
    this.storage.acting = act.span;
    perform(stack);
    this.storage.acting = undefined;
    return true;
  }

  /** Performs what is left of this cycle, and makes ready for the next. */
  finishCycle(): void {
    while (this.advance());
    this.turn = 0;
  }

  private startTurn(stack: Frame[]): boolean {
    const isHeld = this.stacks.some((other) => other !== stack && other.some((frame) => frame.subroutine?.isExclusive));
    if (isHeld || this.enabled[this.turn]!() === 0n) return false;
    if (stack.length === 0) this.call(stack, this.processes[this.turn]!.subroutine);
    return (this.isInTurn = true);
  }

  private call(stack: Frame[], index: number): void {
    const subroutine = this.subroutines[index]!;
    stack.push({ acts: subroutine.body, next: 0, subroutine });
  }

  private performerOf(act: Act): Performer {
    const { storage } = this;
    const compile = (expr: Expr): Evaluator => evaluator(expr, storage);
    switch (act.kind) {
      case 'assign': {
        const [source, shares] = [compile(act.source), sharesOf(act.target)];
        return () => {
          const value = source();
          for (const { facility, mask, move } of shares)
            storage.put(facility, (storage.values[facility]! & ~mask) | move(value));
        };
      }
      case 'write': {
        const [address, source] = [compile(act.address), compile(act.source)];
        return () => storage.store(act.memory, address(), source());
      }
      case 'ban':
        return () => storage.report(act.diagnostic);
      case 'if': {
        const condition = compile(act.condition);
        return (stack) => stack.push({ acts: condition() === 0n ? act.otherwise : act.then, next: 0 });
      }
      case 'select': {
        const subject = compile(act.subject);
        return (stack) => {
          const found = subject();
          const taken = act.cases.find(({ patterns }) => patterns.some(({ value, care }) => (found & care) === value));
          stack.push({ acts: taken?.body ?? act.otherwise, next: 0 });
        };
      }
      case 'labelled':
        return (stack) => stack.push({ acts: act.body, next: 0, label: act.label });
      case 'leave':
        return (stack) => close(stack, act.label);
      case 'restart':
        return (stack) => {
          close(stack, act.label);
          if (stack.length > 0) stack.at(-1)!.next--;
          this.isInTurn = false;
          this.turn++;
        };
      case 'call':
        return (stack) => this.call(stack, act.subroutine);
    }
  }
}

/** Closes the innermost act with a label, or else everything. */
function close(stack: Frame[], label: number): void {
  while (stack.length > 0 && stack.pop()!.label !== label);
}
