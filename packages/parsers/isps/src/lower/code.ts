import { type Act, type Expr, plainShape, type Ref } from '@decksmith/ir';
import type { Keep } from '@decksmith/parser-kit';
import type { Span } from '@decksmith/source';
import type { Bindings } from './carriers.ts';
import type { Context } from './context.ts';
import { type Entity, withoutPeriods } from './entities.ts';
import { folded, isWiring } from './fold.ts';
import { type Bits, footprintOf, meet, readsOf } from './footprints.ts';
import type { Representation } from './representations.ts';

/** The acts of one copy of a procedure, as they are being written. */
export class Code {
  acts: Act[] = [];
  representation: Representation;
  /** The names of the procedure and of the labelled actions that are open in it, outermost first. */
  readonly open: string[] = [];
  /** The labels that are open only around the call being lowered. */
  aroundCall: readonly number[] = [];
  readonly asked = new Map<number, boolean>();
  /** The registers for saved values, and by width, how many of them the open actions use. */
  private readonly shared = new Map<string, Ref>();
  private taken = new Map<number, number>();

  /** @param process The one that runs it, if any does. */
  constructor(
    readonly context: Context,
    readonly entity: Entity,
    readonly bindings: Bindings,
    readonly process: Entity | undefined,
    readonly caller?: Code,
  ) {
    this.representation = entity.representation;
  }

  emit(act: Act): void {
    this.context.spend(1, act.span);
    this.acts.push(act);
  }

  /** The acts that a step emits, kept apart. */
  collect(step: () => void): Act[] {
    const outer = this.acts;
    const inner = (this.acts = []);
    try {
      step();
    } finally {
      this.acts = outer;
    }
    return inner;
  }

  emitAll(acts: readonly Act[]): void {
    for (const act of acts) this.acts.push(act);
  }

  /** Lowers an action, whose saved values are of no use after it. */
  action(lower: () => void): void {
    const taken = new Map(this.taken);
    try {
      lower();
    } finally {
      this.taken = taken;
    }
  }

  /** Copies a value into a register of its own. */
  copy(source: Expr, span: Span, target = this.register(source.width, span)): Ref {
    this.context.spend(2 + (source.width >> 2), span);
    this.emit({ kind: 'assign', target: [target], source, span });
    return target;
  }

  /** The same for a value that may have to outlast a clock cycle. Its register may be built, so the actions share it. */
  private save(source: Expr, span: Span): Ref {
    const { width } = source;
    const count = this.taken.get(width) ?? 0;
    const key = `${width} ${count}`;
    this.taken.set(width, count + 1);
    if (!this.shared.has(key)) this.shared.set(key, this.register(width, span));
    return this.copy(source, span, this.shared.get(key));
  }

  private register(width: number, span: Span): Ref {
    const { builder } = this.context;
    return builder.addFacility({
      ...{ kind: 'register', initial: 0n, generated: true, block: this.entity.block, span },
      localName: `${withoutPeriods(this.entity.name)}_t${builder.facilities.length}`,
      shape: plainShape(width),
    });
  }

  /** For values that are used more than once. */
  keeper(span: Span): Keep {
    return (value) => {
      const simple = folded(value);
      if (isWiring(simple)) return simple;
      return simple.op === 'read' ? this.save(simple, span) : this.copy(simple, span);
    };
  }

  copier(span: Span): Keep {
    return (value) => (value.op === 'const' ? value : this.save(value, span));
  }

  /** Protects a value from writes that are still to be emitted. */
  guard(writes: Bits, span: Span): Keep {
    return (value) => (writes.size > 0 && meet(readsOf(value), writes) ? this.save(value, span) : value);
  }

  /**
   * Lowers what is evaluated second, which may call or transfer. `protect` then passes all that was evaluated first
   * through the function that it gets, which copies what would be changed.
   */
  second<First, Second>(span: Span, lower: () => Second, protect: (guard: Keep) => First): [First, Second] {
    let later: Second | undefined;
    const acts = this.collect(() => (later = lower()));
    const { writes, reads, pauses } = footprintOf(acts, this.context.footprints);
    this.context.spend((writes.size + reads.size) >> 4, span);
    const earlier = protect(pauses ? this.copier(span) : this.guard(writes, span));
    this.emitAll(acts);
    return [earlier, later as Second];
  }

  isOpen(label: number): boolean {
    if (this.aroundCall.includes(label) || this.open.some((name) => this.context.label(name) === label)) return true;
    if (!this.asked.has(label)) this.asked.set(label, this.caller?.isOpen(label) ?? false);
    return this.asked.get(label)!;
  }
}
