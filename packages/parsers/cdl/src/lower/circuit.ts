import { asRefs, type Expr, type FacilityId, NameTable, plainShape, type Ref, type Shape } from '@decksmith/ir';
import { DesignBuilder, Meter } from '@decksmith/parser-kit';
import type { DiagnosticList, Span } from '@decksmith/source';
import { TOO_MUCH } from '../errors.ts';
import type { Device, Devices } from './devices.ts';
import { Implications } from './facts.ts';
import type { Namespace } from './names.ts';
import type { Operator } from './operators.ts';

/** A store into a memory that a switch statement has made, and that the memory takes only at the edge. */
export interface Write {
  readonly condition: Expr;
  readonly address: Expr;
  readonly source: Expr;
}

/** The devices as some statements see them: before a switch statement, or after all of those. */
export interface View {
  valueOf(device: Device, span: Span): Expr;
  readonly writes: ReadonlyMap<Device, readonly Write[]>;
}

export interface Scope {
  readonly circuit: Circuit;
  readonly view: View;
  /** Within an operator: its arguments and what it declares, which hide the design's names. */
  readonly locals?: Devices & Pick<View, 'valueOf'>;
}

/** The design as it grows. */
export class Circuit {
  readonly builder = new DesignBuilder();
  readonly meter: Meter;
  readonly implications = new Implications();
  /** The facility that bears each device's name. */
  readonly declared = new Map<Device, Ref>();
  /** The blocks and operators that are being expanded, and those that ever were. */
  readonly open = new Set<object>();
  readonly used = new Set<object>();
  /** Counts the conditions, so that each can be told from the others. */
  branches = 0;
  private names: NameTable;
  private made = new Map<string, Expr>();

  constructor(
    readonly all: Devices,
    readonly operators: Namespace<Operator>,
    readonly diagnostics: DiagnosticList,
    /** Deck text that is not expanded costs nothing against the limit. */
    allowance: number,
  ) {
    this.meter = new Meter(diagnostics, TOO_MUCH, allowance);
    this.names = new NameTable([...all.devices.all, ...all.parts.all].map(({ name }) => name.text));
  }

  idOf(device: Device): FacilityId {
    return this.declared.get(device)!.facility;
  }

  terminal(stem: string, shape: Shape, span: Span): Ref {
    const localName = this.names.claimInAnyCase(stem);
    return this.builder.addFacility({ kind: 'terminal', generated: true, localName, block: 0, shape, span });
  }

  register(stem: string, shape: Shape, span: Span, initial = 0n): Ref {
    const localName = this.names.claimInAnyCase(stem);
    return this.builder.addFacility({ kind: 'register', initial, localName, block: 0, shape, span });
  }

  connect(target: Ref, source: Expr, span: Span): void {
    this.builder.bodies[0]!.push({ kind: 'connect', target: [target], source, span });
  }

  /** A value that may be used many times without being computed as often. */
  share(value: Expr, stem: string, span: Span): Expr {
    if (value.op === 'const' || (asRefs(value)?.length ?? Infinity) <= 4) return value;
    const terminal = this.terminal(stem, plainShape(value.width), span);
    this.connect(terminal, value, span);
    return terminal;
  }

  /** Makes a value only the first time that its key is asked for. */
  once(key: string, make: () => Expr): Expr {
    if (!this.made.has(key)) this.made.set(key, make());
    return this.made.get(key)!;
  }

  /** Runs a step for its result and its diagnostics, and keeps none of the hardware that it makes. */
  rehearse<Result>(step: () => Result): Result | undefined {
    const { facilities, bodies } = this.builder;
    const before = { facilities: facilities.length, statements: bodies[0]!.length, names: this.names, made: this.made };
    this.names = new NameTable();
    this.made = new Map();
    const result = this.diagnostics.attempt(step);
    facilities.length = before.facilities;
    bodies[0]!.length = before.statements;
    this.names = before.names;
    this.made = before.made;
    return result;
  }

  /** Runs a step one level further in. */
  nested<Result>(span: Span, step: () => Result): Result {
    this.meter.spend(1, span);
    return this.meter.nested(span, step);
  }
}
