import { type DiagnosticList, fail, limits, type Span } from '@decksmith/source';
import { noteWork } from './work.ts';

/** A language's own words for the two errors. */
export interface MeterWording {
  /** Goes before "nested more than 400 deep". */
  readonly nests: string;
  readonly nestingHint: string;
  /** Goes before "more than 1000000 constructs". */
  readonly grows: string;
  readonly growthHint?: string;
}

export function failNesting({ nests, nestingHint }: MeterWording, span: Span): never {
  fail('limit', span, `${nests} nested more than ${limits.nesting} deep`, { hint: nestingHint });
}

/** Fails if a tree is too deep for recursion, and finds that out without any. */
export function checkDepth<Node extends { readonly span: Span }>(
  wording: MeterWording,
  roots: readonly Node[],
  childrenOf: (node: Node) => readonly Node[],
): void {
  let level = roots;
  for (let depth = 0; level.length; depth++) {
    if (depth > limits.nesting) failNesting(wording, level[0]!.span);
    level = level.flatMap(childrenOf);
  }
}

/** Holds a lowering to the limits on nesting and expansion. */
export class Meter {
  depth = 0;
  private spent = 0;

  /** @param allowance What may be spent beyond the limit, for a parser that also counts what the text spells out. */
  constructor(
    private readonly diagnostics: DiagnosticList,
    private readonly wording: MeterWording,
    private readonly allowance = 0,
  ) {}

  /** Runs a step one level further in. */
  nested<Result>(span: Span, step: () => Result): Result {
    if (this.depth >= limits.nesting) failNesting(this.wording, span);
    this.depth++;
    try {
      return step();
    } finally {
      this.depth--;
    }
  }

  /** Accounts for constructs. Past the limit it ends the whole run, since every later statement would fail too. */
  spend(count: number, span: Span): void {
    noteWork('constructs', count);
    this.foresee(count, span);
    this.spent += count;
  }

  /** Ends the run if so many more, which are sure to come, would pass the limit. */
  foresee(count: number, span: Span): void {
    if (this.spent + count <= limits.expansion + this.allowance) return;
    const { grows, growthHint } = this.wording;
    this.diagnostics.abort('limit', span, `${grows} more than ${limits.expansion} constructs`, { hint: growthHint });
  }
}
