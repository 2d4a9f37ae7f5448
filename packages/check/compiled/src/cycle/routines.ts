/**
 * A routine, with all its procedures as one graph of straight runs of steps. Calls have a stack of their own, and steps
 * are counted as the reference counts them, so that both give up at the same place.
 */
import {
  concat,
  type Expr,
  expressionsOfStep,
  type FacilityId,
  isOnes,
  less,
  memoryWord,
  ones,
  type Ref,
  type Routine,
  type Step,
  totalWidth,
  wholeOf,
} from '@decksmith/ir';
import { type Exit, mapSuccessors } from '@decksmith/schedule';
import { tooDeep, tooLong } from '@decksmith/sim';
import { type Diagnostic, limits } from '@decksmith/source';
import { increase, is, number, type Order, set, write } from '../orders.ts';
import type { Context } from './context.ts';
import { Drafts } from './drafts.ts';
import { Listing } from './listing.ts';
import { strayOf, straysIn } from './strays.ts';
import { noteReads } from './tree.ts';
import { walk, type WalkNode } from './walk.ts';

export interface CompiledRoutine {
  readonly variables: readonly FacilityId[];
  readonly reads: ReadonlySet<FacilityId>;
  /** One run. */
  readonly orders: readonly Order[];
  /** For the edge. */
  readonly commit: readonly Order[];
  /** 0, or which of `overruns` ended the last run, counted from 1. */
  readonly overrun: Ref;
  readonly overruns: readonly Diagnostic[];
}

const COUNTER = 64;

export function compileRoutine(context: Context, routine: Routine): CompiledRoutine {
  return new RoutineCompiler(context, routine).compile();
}

class RoutineCompiler {
  /** Their exits lead to labels until all are made. */
  private readonly nodes: WalkNode[] = [];
  private readonly labels = new Map<string, number>();
  private readonly nodeOfLabel: number[] = [];
  /** By procedure: the labels at which its calls go on, and a stack of its parameters and which call it was. */
  private readonly returns: number[][];
  private readonly stacks: number[] = [];
  private readonly overruns: Diagnostic[] = [];
  private readonly giveUps: { label: number; code: number }[] = [];
  private readonly count: Ref;
  private readonly depth: Ref;
  private readonly run: Ref;
  private readonly overrun: Ref;
  private readonly drafts: Drafts;
  private readonly listing: Listing;

  constructor(
    private readonly context: Context,
    private readonly routine: Routine,
  ) {
    const { storage } = context;
    [this.count, this.depth] = [storage.scratch(COUNTER), storage.scratch(COUNTER)];
    [this.run, this.overrun] = [storage.declare('kept', COUNTER), storage.declare('kept', COUNTER)];
    const written = routine.procedures.flatMap(({ steps }) =>
      steps.flatMap((step) => (step.kind === 'write' ? step.memory : [])),
    );
    this.drafts = new Drafts(context, new Set(written), this.run);
    this.listing = new Listing(context);
    this.returns = routine.procedures.map(() => []);
  }

  compile(): CompiledRoutine {
    const { context, routine, drafts, listing, overrun, overruns } = this;
    const { variables, procedures } = routine;
    const reads = new Set<FacilityId>();
    procedures.forEach(({ steps }, index) =>
      steps.forEach((step, at) => {
        if (step.kind === 'call') this.returns[step.procedure]!.push(this.label(index, at + 1));
        for (const expr of expressionsOfStep(step)) noteReads(expr, reads);
      }),
    );
    procedures.forEach((_, index) => this.procedure(index));
    for (const { label, code } of this.giveUps) this.add(label, [set(overrun, code)], { kind: 'end' });
    this.add(this.label('end'), [], { kind: 'end' });
    const nodes = this.nodes.map(({ orders, exit }) => ({
      orders,
      exit: mapSuccessors(exit, (label) => this.nodeOfLabel[label]!),
    }));
    const cleared = [...variables.map((id) => wholeOf(context.design, id)), this.count, this.depth, overrun];
    const orders = [
      ...cleared.map((variable) => set(variable, 0)),
      increase(this.run),
      ...drafts.open(),
      ...listing.open(),
      ...walk(context.storage, nodes),
    ];
    return { variables, reads, orders, commit: [...listing.commit(), ...drafts.commit()], overrun, overruns };
  }

  /** With a procedure and a step, the start of that step. */
  private label(...parts: (number | string)[]): number {
    const key = parts.join();
    return this.labels.get(key) ?? this.labels.set(key, this.labels.size).size - 1;
  }

  private add(label: number, orders: readonly Order[], exit: Exit): void {
    this.nodeOfLabel[label] = this.nodes.push({ orders, exit }) - 1;
  }

  /** Adds a node that gives up if a counter is past a limit, and returns the label of what follows it. */
  private guard(label: number, counter: Ref, most: number, why: Diagnostic): number {
    const [then, otherwise] = [this.label('failed', label), this.label('passed', label)];
    this.giveUps.push({ label: then, code: this.overruns.push(why) });
    this.add(label, [], { kind: 'if', condition: less(number(most, COUNTER), counter), then, otherwise });
    return otherwise;
  }

  private procedure(index: number): void {
    const procedure = this.routine.procedures[index]!;
    const { steps } = procedure;
    const targets = new Set(steps.flatMap((step) => (step.kind === 'jump' ? step.to : [])));
    let [first, orders] = [0, [] as Order[]];
    steps.forEach((step, at) => {
      const values = this.evaluate(step, orders);
      const isLast = step.kind === 'jump' || step.kind === 'call' || targets.has(at + 1) || at + 1 === steps.length;
      if (step.kind !== 'jump' && step.kind !== 'call') orders.push(...this.perform(step, values));
      if (!isLast) return;
      orders.push(increase(this.count, at + 1 - first));
      const [start, next, checks] = [
        this.label(index, first),
        this.label(index, at + 1),
        this.label('checks', index, at),
      ];
      if (step.kind === 'jump') {
        const [condition, to] = [values[0]!, this.label(index, step.to)];
        const then = step.to > at ? to : checks;
        this.add(
          start,
          orders,
          isOnes(condition) ? { kind: 'goto', to: then } : { kind: 'if', condition, then, otherwise: next },
        );
        if (step.to <= at)
          this.add(this.guard(checks, this.count, limits.routineSteps + 1, tooLong(procedure, step.span)), [], {
            kind: 'goto',
            to,
          });
      } else if (step.kind === 'call') {
        this.add(start, orders, { kind: 'goto', to: checks });
        this.call(step, values, checks, next);
      } else this.add(start, orders, { kind: 'goto', to: next });
      [first, orders] = [at + 1, []];
    });
    this.return(index);
  }

  /** A step's values. What they need first, and the search for strays, is added to `orders`. */
  private evaluate(step: Step, orders: Order[]): Expr[] {
    const { context, drafts } = this;
    const exprs = expressionsOfStep(step).map((expr) => context.resolve(expr));
    const strays = [
      ...straysIn(context.design, exprs),
      ...(step.kind === 'write' ? strayOf(context.design, step.memory, exprs[0]!) : []),
    ];
    for (const { condition, address, memory } of strays) {
      const stray = { memory, condition: drafts.seen(condition, orders), address: drafts.seen(address, orders) };
      orders.push(...this.listing.stray(stray, step.span));
    }
    return exprs.map((expr) => drafts.seen(expr, orders));
  }

  private perform(step: Exclude<Step, { kind: 'jump' | 'call' }>, values: readonly Expr[]): readonly Order[] {
    switch (step.kind) {
      case 'assign':
        return [{ kind: 'set', target: step.target, source: values[0]! }];
      case 'write':
        return this.drafts.write(step.memory, values[0]!, values[1]!);
      case 'show':
        return this.listing.show(step.items.map(({ label }, at) => ({ label, value: values[at]! })));
    }
  }

  private frameOf(index: number): { parameters: Ref[]; stack: number; width: number } {
    const { design, storage } = this.context;
    const parameters = this.routine.procedures[index]!.parameters.map((id) => wholeOf(design, id));
    const width = totalWidth(parameters) + COUNTER;
    return { parameters, width, stack: (this.stacks[index] ??= storage.declareList(width, limits.callDepth)) };
  }

  private call(
    { procedure, span }: Extract<Step, { kind: 'call' }>,
    values: readonly Expr[],
    label: number,
    next: number,
  ): void {
    const callee = this.routine.procedures[procedure]!;
    const { parameters, stack } = this.frameOf(procedure);
    const shallow = this.guard(label, this.depth, limits.callDepth - 1, tooDeep(callee, span));
    const passed = this.guard(shallow, this.count, 2 * limits.routineSteps + 1, tooLong(callee, span));
    const frame = concat([...parameters, number(this.returns[procedure]!.indexOf(next), COUNTER)]);
    const orders: Order[] = [write(stack, this.depth, frame), increase(this.depth)];
    if (parameters.length) orders.push({ kind: 'set', target: parameters, source: concat(values) });
    this.add(passed, orders, { kind: 'goto', to: this.label(procedure, 0) });
  }

  private return(index: number): void {
    const [start, end] = [this.label(index, this.routine.procedures[index]!.steps.length), this.label('end')];
    const [otherwise, ...others] = this.returns[index]!;
    if (otherwise === undefined) return this.add(start, [], { kind: 'goto', to: end });
    const { parameters, stack, width } = this.frameOf(index);
    const [popping, subject] = [this.label('return', index), this.context.storage.scratch(COUNTER)];
    this.add(start, [], { kind: 'if', condition: is(this.depth, 0), then: end, otherwise: popping });
    const pop: Order = { kind: 'set', target: [...parameters, subject], source: memoryWord(stack, width, this.depth) };
    const cases = others.map((to, at) => ({ patterns: [{ value: BigInt(at + 1), care: ones(COUNTER) }], to }));
    this.add(popping, [increase(this.count), increase(this.depth, -1), pop], {
      kind: 'select',
      subject,
      cases,
      otherwise,
    });
  }
}
