import { type Expr, type Facility, type FacilityId, plainShape, type Shape, type Statement } from '@decksmith/ir';
import { noteWork } from '@decksmith/parser-kit';
import { type DiagnosticList, type Label, limits, type Span } from '@decksmith/source';
import { localName, type Token } from '../lexer.ts';
import type { Identifier } from '../parse.ts';
import type { Names, StateFamily } from './scope.ts';

/** What all the lowering of one deck shares. */
export class Context {
  /** The clocks that expressions have named so far, in order. A construct compares its length before and after. */
  readonly clockUses: { readonly clock: FacilityId; readonly span: Span }[] = [];
  /** The identifiers being expanded. */
  readonly expanding = new Set<Identifier>();
  private readonly suspects = new Set<string>();
  private expansion = 0;

  constructor(
    readonly facilities: readonly Facility[],
    readonly diagnostics: DiagnosticList,
    /** In a description a clock is an enable. In a command deck it is a level, which may be complemented. */
    readonly clocksAreEnables: boolean,
    readonly isFujitsu = false,
  ) {}

  /** The number of the leftmost bit, where a declaration gives only a width. */
  get firstBit(): number {
    return this.isFujitsu ? 0 : 1;
  }

  /** The shape of something whose width is worked out. */
  shapeOf(width: number): Shape {
    return this.isFujitsu && width > 1 ? [{ left: 0, right: width - 1 }] : plainShape(width);
  }

  /** Names in a declaration that had an error. Their uses are not reported as undeclared. */
  suspect(tokens: readonly Token[]): void {
    for (const token of tokens) if (token.type === 'name') this.suspects.add(localName(token));
  }

  isSuspect(name: Token): boolean {
    return this.suspects.has(localName(name));
  }

  /** Counts what a loop, an identifier or a module adds to the deck. */
  spend(amount: number, span: Span): void {
    noteWork('constructs', amount);
    this.foresee(amount, span);
    this.expansion += amount;
  }

  /** Ends the run if so much more, which is sure to come, would pass the limit. */
  foresee(amount: number, span: Span): void {
    if (this.expansion + amount <= limits.expansion) return;
    this.diagnostics.abort('limit', span, `the deck expands to more than ${limits.expansion} constructs`, {
      hint: 'an identifier is copied at each use; a terminal is not',
    });
  }
}

export interface Automaton {
  readonly name: string;
  readonly states: ReadonlyMap<string, StateFamily>;
}

/** The condition in a block's head. */
export interface HeadCondition {
  /** One bit, or one for each phase. */
  readonly value: Expr;
  readonly clocks: readonly FacilityId[];
}

/** The surroundings of a construct. */
export interface Site {
  readonly context: Context;
  readonly names: Names;
  /** The `<MO>` that errors here also point to. */
  readonly call: Label | undefined;
  readonly variables: Pick<ReadonlyMap<string, bigint>, 'get' | 'size'>;
  /** Receives statements, among them the connections of an operator's arguments. */
  readonly out: Statement[];
  readonly automaton: Automaton | undefined;
  readonly heads: readonly HeadCondition[];
  /** The clocks named by the conditions around. */
  readonly timedBy: readonly FacilityId[];
  readonly connectionsOnly: boolean;
  /** Whether this is a copy made by a loop or an identifier. */
  readonly copied: boolean;
  readonly depth: number;
}

export function outermostSite(context: Context, names: Names, call?: Label): Site {
  const nothing = { variables: new Map(), out: [], automaton: undefined, heads: [], timedBy: [] };
  return { context, names, call, ...nothing, connectionsOnly: false, copied: false, depth: 0 };
}

/** The site one level further in. */
export function within(site: Site, span: Span, changes?: Partial<Site>): Site {
  if (site.copied) site.context.spend(1, span);
  if (site.depth >= limits.nesting) {
    site.context.diagnostics.abort('limit', span, `constructs are nested more than ${limits.nesting} deep`, {
      hint: 'give an inner part a terminal of its own',
    });
  }
  // Spelt out, since a deck at the limit makes a million of these and a spread is several times slower.
  const { context, names, call, variables, out, automaton, heads, timedBy, connectionsOnly, copied } = site;
  const depth = site.depth + 1;
  const inner = { context, names, call, variables, out, automaton, heads, timedBy, connectionsOnly, copied, depth };
  return Object.assign(inner, changes);
}
