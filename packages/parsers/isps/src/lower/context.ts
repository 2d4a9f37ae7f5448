import { type Act, bodiesOfAct, constant, type Expr, Numbering, type Ref } from '@decksmith/ir';
import { DesignBuilder, Meter } from '@decksmith/parser-kit';
import { type Diagnostic, type DiagnosticList, limits, type Span } from '@decksmith/source';
import { failTooDeep, WORDING } from '../errors.ts';
import type { Entity } from './entities.ts';
import type { Footprint } from './footprints.ts';
import type { Representation } from './representations.ts';
import type { Storage } from './storage.ts';

/** A procedure as it is lowered for one process, one set of REF parameters, and the labels that are open around it. */
export interface Copy {
  readonly subroutine: number;
  /** Whether each label that it jumps to, in a caller, was open. */
  readonly asked: ReadonlyMap<number, boolean>;
  /** How deeply it nests, with what it calls. */
  readonly height: number;
}

/** Tells whether a process runs. It starts at 0, as all must in a listing, so that of an entry is 1 when it has ended. */
export interface Flag {
  readonly bit: Ref;
  readonly isInverted: boolean;
}

export const setRunning = (flags: readonly Flag[], runs: boolean, span: Span): Act => ({
  kind: 'assign',
  target: flags.map(({ bit }) => bit),
  source: constant(
    flags.reduce((all, { isInverted }) => 2n * all + BigInt(runs !== isInverted), 0n),
    flags.length,
  ),
  span,
});

export interface Comparison {
  readonly left: Expr;
  readonly right: Expr;
  readonly representation: Representation;
  readonly outcomes: number;
}

const COST_OF_COPY = 40;

/** What the lowering of one deck shares. */
export class Context {
  readonly builder = new DesignBuilder();
  readonly numbering = new Numbering();
  /** By subroutine. */
  readonly footprints: Footprint[] = [];
  private readonly lengths: number[] = [];
  /** What holds the bits of each carrier that depends on no REF parameter. */
  readonly storage = new Map<Entity, Storage | 'pending' | 'failed'>();
  readonly copies = new Map<Entity, Map<string, Copy[]>>();
  readonly flags = new Map<Entity, Flag>();
  /** The processes that are started, at first or by a call. */
  readonly started = new Set<Entity>();
  /** For each jump that a process can come to, its error, or nothing once a path is known on which its label is open. */
  readonly jumps = new Map<object, Diagnostic | undefined>();
  /** What some conditions were in the deck. */
  readonly comparisons = new Map<Expr, Comparison>();
  /** The names of procedures and labelled actions, and those of them that some RESUME has. */
  readonly labelNames = new Set<string>();
  readonly resumed = new Set<string>();
  readonly meter: Meter;
  deepest = 0;
  private readonly labels = new Map<string, number>();
  private labelCount = 0;

  /** @param size The tokens of the deck, which do not count as its expansion. */
  constructor(
    readonly diagnostics: DiagnosticList,
    size: number,
  ) {
    this.meter = new Meter(diagnostics, WORDING, 2 * size);
  }

  /** One name is one label, so a jump goes to the innermost open action of that name. Without a name it is a new one. */
  label(name?: string): number {
    if (name === undefined) return this.labelCount++;
    if (!this.labels.has(name)) this.labels.set(name, this.labelCount++);
    return this.labels.get(name)!;
  }

  addSubroutine(subroutine: DesignBuilder['subroutines'][number], footprint: Footprint): number {
    const length = this.longestPath(subroutine.body);
    if (length > limits.routineSteps) {
      this.diagnostics.abort(
        'limit',
        subroutine.span,
        `this can take more than ${limits.routineSteps} steps in one cycle`,
        {
          hint: 'write a loop in place of calls that multiply',
        },
      );
    }
    this.spend(COST_OF_COPY, subroutine.span);
    this.lengths.push(length);
    this.footprints.push(footprint);
    return this.builder.subroutines.push(subroutine) - 1;
  }

  private longestPath(acts: readonly Act[]): number {
    const within = (act: Act): number =>
      act.kind === 'call'
        ? this.lengths[act.subroutine]!
        : bodiesOfAct(act).reduce((most, body) => Math.max(most, this.longestPath(body)), 0);
    return acts.reduce((sum, act) => sum + 1 + within(act), 0);
  }

  nested<Result>(span: Span, step: () => Result): Result {
    this.reach(1, span);
    this.spend(1, span);
    return this.meter.nested(span, step);
  }

  reach(levels: number, span: Span): void {
    if (this.meter.depth + levels > limits.nesting) failTooDeep(span);
    this.deepest = Math.max(this.deepest, this.meter.depth + levels);
  }

  spend(count: number, span: Span): void {
    this.meter.spend(count, span);
  }
}

export const ban = (diagnostic: Diagnostic): Act => ({ kind: 'ban', diagnostic, span: diagnostic.span });
