import {
  connect,
  connectionsOf,
  type Design,
  type Expr,
  isOnes,
  isZero,
  NameTable,
  plainShape,
  type Ref,
  ref,
  type Shape,
  type Statement,
} from '@decksmith/ir';
import { DesignBuilder, Meter } from '@decksmith/parser-kit';
import type { Diagnostic, DiagnosticList, Span } from '@decksmith/source';
import { TOO_MUCH } from '../errors.ts';
import { isAtom, zeros } from './logic.ts';

export function when(condition: Expr, then: readonly Statement[], span: Span): readonly Statement[] {
  if (isZero(condition) || !then.length) return [];
  return isOnes(condition) ? then : [{ kind: 'if', condition, then, otherwise: [], span }];
}

/** The design that is being made. A generated name has an underscore or is a keyword, so no deck has it. */
export class Circuit {
  readonly builder = new DesignBuilder();
  readonly meter: Meter;
  /** The deck's own facilities. No others are outputs. */
  readonly declared = new Set<number>();
  /** The most bits in a value of TIME. */
  timeWidth = 0;
  private readonly names = new NameTable();
  private temporaries = 0;

  constructor(
    name: string,
    span: Span,
    readonly diagnostics: DiagnosticList,
  ) {
    this.meter = new Meter(diagnostics, TOO_MUCH);
    this.builder.addBlock({ kind: 'system', name, span });
  }

  add(statements: readonly Statement[]): void {
    for (const statement of statements) this.builder.bodies[0]!.push(statement);
  }

  nameOf({ facility }: Ref): string {
    return this.builder.facilities[facility]!.name;
  }

  whole(facility: number): Ref {
    return ref(facility, this.builder.facilities[facility]!.width);
  }

  claim(name: string): string {
    return this.names.claimInAnyCase(name);
  }

  terminal(name: string, width: number, span: Span): Ref {
    return this.builder.addFacility({
      ...this.draft(name, plainShape(width), span),
      kind: 'terminal',
      generated: true,
    });
  }

  register(name: string, width: number, span: Span, initial = 0n): Ref {
    const made = this.builder.addFacility({ ...this.draft(name, plainShape(width), span), kind: 'register', initial });
    this.builder.observed.add(made.facility);
    return made;
  }

  input(name: string, shape: Shape, span: Span): Ref {
    return this.builder.addFacility({ ...this.draft(name, shape, span), kind: 'input', declaredAs: 'terminal' });
  }

  /** A terminal that always has this value, unless the value is as simple as that. */
  wire(name: string, value: Expr, span: Span): Expr {
    if (isAtom(value)) return value;
    const terminal = this.terminal(name, value.width, span);
    this.add([connect(terminal, value, span)]);
    return terminal;
  }

  temporary(width: number): Ref {
    return ref(-++this.temporaries, width);
  }

  ban(condition: Expr, diagnostic: Diagnostic): void {
    if (!isZero(condition)) this.builder.bans.push({ condition, diagnostic });
  }

  finish(): Design {
    const design = this.builder.finish(new Set([0]), this.diagnostics);
    const outputs = design.outputs.filter(({ value }) => value.op === 'ref' && this.declared.has(value.facility));
    // A listing would make an input of a terminal that has no connection.
    const driven = new Set([...connectionsOf(design).keys(), ...(design.routines?.[0]?.variables ?? [])]);
    const ties = design.facilities.flatMap(({ kind, width, span }, id) =>
      kind === 'terminal' && !driven.has(id) ? [connect(ref(id, width), zeros(width), span)] : [],
    );
    return { ...design, outputs, bodies: design.bodies.with(0, [...design.bodies[0]!, ...ties]) };
  }

  private draft(name: string, shape: Shape, span: Span) {
    return { localName: this.claim(name), block: 0, shape, span };
  }
}
