/** Interprets a routine, step by step. Calls have a stack of their own, so that JavaScript's cannot overflow. */
import type { FacilityId, Procedure, Routine, Step } from '@decksmith/ir';
import { type Diagnostic, limits, type Span } from '@decksmith/source';
import { type Evaluator, evaluator, type Store } from './evaluate.ts';
import { type Share, sharesOf } from './shares.ts';

type Instruction = { readonly span: Span } & (
  | { readonly kind: 'assign'; readonly shares: readonly Share[]; readonly source: Evaluator }
  | { readonly kind: 'write'; readonly memory: FacilityId; readonly address: Evaluator; readonly source: Evaluator }
  | { readonly kind: 'jump'; readonly condition: Evaluator; readonly to: number }
  | { readonly kind: 'call'; readonly procedure: number; readonly values: readonly Evaluator[] }
  | { readonly kind: 'show'; readonly items: readonly { readonly label: string; readonly value: Evaluator }[] }
);

/** What one `show` step has listed. */
export type Shown = readonly { readonly label: string; readonly value: bigint }[];

/** Where a call goes on when it returns, and what it gives back to the parameters. */
interface Frame {
  readonly procedure: number;
  readonly next: number;
  readonly saved: readonly bigint[];
}

/** The state of the design, of which a routine changes only its variables. */
export interface Surroundings extends Store {
  readonly values: bigint[];
  wordsOf(memory: FacilityId): number;
}

export class Interpreter implements Store {
  readonly values: bigint[];
  /** The words that the last run wrote, by memory. */
  readonly written = new Map<FacilityId, Map<number, bigint>>();
  /** For each step of the last run that asked for a word beyond the last, the first such word. */
  readonly strays = new Map<Span, { readonly memory: FacilityId; readonly address: bigint }>();
  /** What the last run listed, in order. */
  readonly shown: Shown[] = [];
  /** Why the last run was given up. The message is continued with the cycle. */
  overrun: Diagnostic | undefined;

  private readonly code: readonly (readonly Instruction[])[];
  private at: Span | undefined;

  constructor(
    readonly routine: Routine,
    private readonly surroundings: Surroundings,
  ) {
    this.values = surroundings.values;
    this.code = routine.procedures.map(({ steps }) => steps.map((step) => this.compile(step)));
  }

  readWord(memory: FacilityId, address: bigint): bigint {
    if (!this.hasWord(memory, address)) return 0n;
    return this.written.get(memory)?.get(Number(address)) ?? this.surroundings.readWord(memory, address);
  }

  /** Runs from start to end. Returns whether any variable differs from what it was. */
  run(): boolean {
    const { variables } = this.routine;
    const before = variables.map((id) => this.values[id]!);
    for (const id of variables) this.values[id] = 0n;
    this.written.clear();
    this.strays.clear();
    this.shown.length = 0;
    this.overrun = this.execute();
    return variables.some((id, index) => this.values[id] !== before[index]);
  }

  private execute(): Diagnostic | undefined {
    const { values, code } = this;
    const { procedures } = this.routine;
    const stack: Frame[] = [];
    let [procedure, next] = [0, 0];
    for (let count = 0; ; count++) {
      const step = code[procedure]![next++];
      if (!step) {
        const frame = stack.pop();
        if (!frame) return undefined;
        procedures[procedure]!.parameters.forEach((id, index) => (values[id] = frame.saved[index]!));
        ({ procedure, next } = frame);
        continue;
      }
      this.at = step.span;
      switch (step.kind) {
        case 'assign': {
          const value = step.source();
          for (const { facility, mask, move } of step.shares)
            values[facility] = (values[facility]! & ~mask) | move(value);
          break;
        }
        case 'write':
          this.write(step.memory, step.address(), step.source());
          break;
        case 'show':
          this.shown.push(step.items.map(({ label, value }) => ({ label, value: value() })));
          break;
        case 'jump':
          if (step.condition() === 0n) break;
          if (step.to < next && count > limits.routineSteps) return tooLong(procedures[procedure]!, step.span);
          next = step.to;
          break;
        case 'call': {
          const callee = procedures[step.procedure]!;
          if (stack.length >= limits.callDepth) return tooDeep(callee, step.span);
          // Recursion can go on without a jump back. The margin lets a loop that makes calls be blamed at its jump.
          if (count > 2 * limits.routineSteps) return tooLong(callee, step.span);
          const given = step.values.map((value) => value());
          stack.push({ procedure, next, saved: callee.parameters.map((id) => values[id]!) });
          callee.parameters.forEach((id, index) => (values[id] = given[index]!));
          [procedure, next] = [step.procedure, 0];
        }
      }
    }
  }

  private write(memory: FacilityId, address: bigint, value: bigint): void {
    if (!this.hasWord(memory, address)) return;
    const words = this.written.get(memory) ?? new Map<number, bigint>();
    this.written.set(memory, words.set(Number(address), value));
  }

  private hasWord(memory: FacilityId, address: bigint): boolean {
    if (address < this.surroundings.wordsOf(memory)) return true;
    if (!this.strays.has(this.at!)) this.strays.set(this.at!, { memory, address });
    return false;
  }

  private compile(step: Step): Instruction {
    const { span } = step;
    switch (step.kind) {
      case 'assign':
        return { kind: 'assign', span, shares: sharesOf(step.target), source: evaluator(step.source, this) };
      case 'write':
        return { ...step, address: evaluator(step.address, this), source: evaluator(step.source, this) };
      case 'jump':
        return { ...step, condition: evaluator(step.condition, this) };
      case 'call':
        return { ...step, values: step.values.map((value) => evaluator(value, this)) };
      case 'show':
        return { ...step, items: step.items.map(({ label, value }) => ({ label, value: evaluator(value, this) })) };
    }
  }
}

export function tooLong({ name }: Procedure, span: Span): Diagnostic {
  const message = `${name} had not ended after ${limits.routineSteps} steps`;
  const hint = 'it must end within its cycle; check the condition under which it goes on from here';
  return { severity: 'error', code: 'endless-routine', span, message, hint };
}

export function tooDeep({ name }: Procedure, span: Span): Diagnostic {
  const message = `the calls of ${name} were ${limits.callDepth} deep and had not ended`;
  const hint = 'they must end within their cycle; check the condition under which this call is made';
  return { severity: 'error', code: 'endless-routine', span, message, hint };
}
