import { Meter } from '@decksmith/parser-kit';
import { DiagnosticError, type DiagnosticList, didYouMean, fail, type Span } from '@decksmith/source';
import { TOO_MUCH } from '../errors.ts';
import type { Token } from '../lexer.ts';
import type { Facility, Network, Operation, State } from './model.ts';

export interface Label {
  readonly kind: 'label';
  readonly operation: Operation;
  readonly span: Span;
}

export type Entry = Facility | Network | Operation | State | Label;

const KINDS = {
  register: 'a register',
  memory: 'a memory',
  terminal: 'a terminal',
  input: 'a terminal with a function',
  network: 'a terminal with a function',
  operation: 'an operation',
  state: 'a state',
  label: 'a label',
};

export const kindOf = ({ kind }: Entry): string => KINDS[kind];

export const isFacility = (entry: Entry): entry is Facility => 'writes' in entry;

/** The one table of a description's names. Only formal parameters are local. */
export class Names {
  /** Names whose declarations are at fault. Their uses are no further errors. */
  readonly suspects: Set<string>;
  readonly meter: Meter;
  private readonly entries = new Map<string, Entry>();

  /** @param coming The names of all facilities and operations, which tell a use that is too early from a slip. */
  constructor(
    readonly diagnostics: DiagnosticList,
    suspects: Iterable<string>,
    private readonly coming: ReadonlySet<string>,
  ) {
    this.meter = new Meter(diagnostics, TOO_MUCH);
    this.suspects = new Set(suspects);
  }

  declare({ text, span }: Token, entry: Entry): void {
    const first = this.entries.get(text);
    if (first) {
      return this.diagnostics.error('duplicate-name', span, `${text} is declared twice`, {
        related: [{ span: first.span, message: `first as ${kindOf(first)}` }],
        hint: 'facilities, operations, labels and states share one set of names; rename one of the two',
      });
    }
    const stem = 'bits' in entry ? this.stemOf(text) : undefined;
    if (stem && isFacility(stem.entry) && stem.entry.bits) {
      this.diagnostics.error('duplicate-name', span, `${text} already means ${stem.entry.name}[${stem.subscript}]`, {
        related: [{ span: stem.entry.span, message: 'declared here' }],
        hint: 'a number after a declared name is a subscript; choose another name',
      });
    }
    this.entries.set(text, entry);
  }

  has(text: string): boolean {
    return this.entries.has(text);
  }

  /** @param hint What to do if there is no such name, and none like it. */
  get(name: Token, hint: string): Entry {
    const { text, span } = name;
    const entry = this.entries.get(text);
    if (entry) return entry;
    if (this.suspects.has(text) || this.suspects.has(text.replace(/\d+$/, ''))) throw new DiagnosticError([]);
    if (this.coming.has(text)) {
      fail('undeclared', span, `${text} is used before it is declared`, { hint: 'move its declaration up' });
    }
    fail('undeclared', span, `${text} is not declared`, { hint: didYouMean(text, this.entries.keys()) ?? hint });
  }

  /** `A3` as `A[3]`, unless it is a name itself. */
  stemOf(text: string): { entry: Facility | Network; subscript: bigint } | undefined {
    const end = text.search(/(?<=[A-Z])\d{1,15}$/);
    const entry = end < 0 || this.entries.has(text) ? undefined : this.entries.get(text.slice(0, end));
    return entry && 'bits' in entry ? { entry, subscript: BigInt(text.slice(end)) } : undefined;
  }
}
