import {
  add,
  bitLength,
  type BlockId,
  connect,
  constant,
  equal,
  type Expr,
  mux,
  NameTable,
  plainShape,
  type Ref,
  type Statement,
  transfer,
  TRUE,
} from '@decksmith/ir';
import { DesignBuilder, type FacilityDraft, type Meter } from '@decksmith/parser-kit';
import type { DiagnosticList, Span } from '@decksmith/source';
import type { Module, Unit } from './model.ts';

/** What all the circuits of one description share. */
export interface Reading {
  readonly diagnostics: DiagnosticList;
  readonly meter: Meter;
  /** What has been lowered, and so checked. */
  readonly used: Set<Module | Unit>;
}

export interface Origin {
  readonly block: BlockId;
  readonly span: Span;
}

/** One bit each, for the first and the last clock cycle of a machine cycle. */
export interface Timing {
  readonly starts: Expr;
  readonly ends: Expr;
}

/** Whether a value is only wiring, which may be repeated at no cost. */
export function isWiring(value: Expr): boolean {
  const parts = value.op === 'concat' ? value.parts : [value];
  return parts.length <= 4 && parts.every(({ op }) => op === 'ref' || op === 'const');
}

/** The design as it grows. */
export class Circuit {
  readonly builder = new DesignBuilder();
  private readonly names = new NameTable();
  private readonly timings = new Map<number, Timing>([[1, { starts: TRUE, ends: TRUE }]]);
  private stopped: Ref | undefined;

  constructor(readonly reading: Reading) {}

  terminal(stem: string, width: number, origin: Origin): Ref {
    return this.builder.addFacility({ ...this.generated(stem, width, origin), kind: 'terminal', generated: true });
  }

  register(stem: string, width: number, origin: Origin): Ref {
    const draft = this.generated(stem, width, origin);
    return this.builder.addFacility({ ...draft, kind: 'register', generated: true, initial: 0n });
  }

  /** Adds a statement that no step governs. */
  always(block: BlockId, statement: Statement): void {
    this.builder.bodies[block]!.push(statement);
  }

  /** All machine cycles start with the run, so those of one length share a counter. */
  timingOf(cycle: number, span: Span): Timing {
    const known = this.timings.get(cycle);
    if (known) return known;
    const [origin, width] = [{ block: 0, span }, bitLength(cycle - 1)];
    const number = (value: number): Expr => constant(BigInt(value), width);
    const count = this.register(`cycle${cycle}_count`, width, origin);
    const ends = this.terminal(`cycle${cycle}_ends`, 1, origin);
    const next = add(count, number(1));
    this.always(0, connect(ends, equal(count, number(cycle - 1)), span));
    this.always(0, transfer(count, cycle === 2 ** width ? next : mux(ends, number(0), next), span));
    const timing = { starts: equal(count, number(0)), ends };
    this.timings.set(cycle, timing);
    return timing;
  }

  /** `stop` acts at the end of its step, so it sets a register, and the run ends before the next cycle. */
  stopFlag(span: Span): Ref {
    return (this.builder.stop = this.stopped ??= this.register('has_stopped', 1, { block: 0, span }));
  }

  private generated(
    stem: string,
    width: number,
    { block, span }: Origin,
  ): Pick<FacilityDraft, 'localName' | 'shape' | 'block' | 'span'> {
    this.reading.meter.spend(4, span);
    return { localName: this.names.claim(stem), shape: plainShape(width), block, span };
  }
}
