import { type BlockId, type Expr, type FacilityId, plainShape, type Range, type Ref } from '@decksmith/ir';
import { DesignBuilder, Meter } from '@decksmith/parser-kit';
import type { DiagnosticList, Span } from '@decksmith/source';
import { failTwice, TOO_MUCH } from '../errors.ts';
import type { Token } from '../lexer.ts';
import type { Declaration, Unit } from '../syntax.ts';

/** A vector has the one row 0, and a bit also the one column 0. */
export interface Dimensions {
  readonly rows: Range;
  readonly columns: Range;
}

/** Lines or flip-flops, row after row. */
export interface Signal extends Dimensions {
  readonly kind: 'register' | 'bus' | 'input';
  readonly value: Expr;
}

export interface OneShot extends Dimensions {
  readonly kind: 'oneShot';
  readonly value: Ref;
  /** What a transfer to it drives. */
  readonly trigger: Ref;
}

export interface Memory extends Dimensions {
  readonly kind: 'memory';
  readonly id: FacilityId;
}

export type Storage = Signal | OneShot | Memory;

export type Entry =
  | Storage
  | { readonly kind: 'number'; readonly value: bigint }
  /** A unit may be declared once for each size. */
  | { readonly kind: 'unit'; readonly declarations: Declaration[] };

/** HPSIM and HPCOM kept so many characters of a name. */
const KEPT = 10;

export const keptOf = ({ text }: Token): string => text.slice(0, KEPT);

/** What the lowering of one deck shares. */
export class Lowering {
  readonly builder = new DesignBuilder();
  readonly driven = new Set<FacilityId>();
  readonly usedUnits = new Set<Unit>();
  /** The units that are being copied, outermost first. */
  readonly openUnits: Unit[] = [];
  /** Its depth counts on through the units that an expression uses. It is spent on what the text does not spell out. */
  readonly meter: Meter;

  constructor(
    readonly units: ReadonlyMap<string, Unit>,
    readonly diagnostics: DiagnosticList,
  ) {
    this.meter = new Meter(diagnostics, TOO_MUCH);
  }
}

export class Scope {
  /** The results of the units that this block has copies of, by the unit and what it is given. */
  readonly copies: Map<string, { readonly value: Expr; readonly columns: Range }>;
  private readonly entries = new Map<string, { readonly name: Token; readonly entry: Entry }>();

  constructor(
    readonly lowering: Lowering,
    readonly block: BlockId,
    private readonly parent?: Scope,
  ) {
    this.copies = parent?.block === block ? parent.copies : new Map<never, never>();
  }

  declare(name: Token, entry: Entry): void {
    const earlier = this.entries.get(name.text);
    if (earlier) failTwice(name, earlier.name);
    this.entries.set(name.text, { name, entry });
  }

  own(name: string): Entry | undefined {
    return this.entries.get(name)?.entry;
  }

  find(name: Token): Entry | undefined {
    const exact = this.exactly(name.text);
    if (exact || name.text.length < KEPT || this.lowering.units.has(name.text)) return exact;
    const [only, ...more] = new Set(this.names().filter((other) => other.startsWith(keptOf(name))));
    if (only === undefined || more.length > 0) return undefined;
    this.lowering.diagnostics.warn('long-name', name.span, `${name.text} is read as ${only}`, {
      hint: `their first ${KEPT} characters agree, which is all that HPSIM kept`,
    });
    return this.exactly(only);
  }

  names(): string[] {
    return [...this.entries.keys(), ...(this.parent?.names() ?? [])];
  }

  /** A terminal that the deck does not declare. */
  generate(localName: string, width: number, span: Span): Ref {
    const draft = { localName, block: this.block, shape: plainShape(width), span };
    return this.lowering.builder.addFacility({ ...draft, kind: 'terminal', generated: true });
  }

  /** Connects in every cycle. */
  connect(target: Ref, source: Expr, span: Span): void {
    this.lowering.builder.bodies[this.block]!.push({ kind: 'connect', target: [target], source, span });
  }

  /** Puts a computed value on a terminal, so that using it many times does not repeat its logic. */
  share(value: Expr, localName: string, span: Span): Expr {
    const parts = value.op === 'concat' ? value.parts : [value];
    if (parts.every(({ op }) => op === 'ref' || op === 'const')) return value;
    const terminal = this.generate(localName, value.width, span);
    this.connect(terminal, value, span);
    return terminal;
  }

  private exactly(name: string): Entry | undefined {
    return this.own(name) ?? this.parent?.exactly(name);
  }
}
