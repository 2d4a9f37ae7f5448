/** Processes as a graph of straight runs of effects. A cycle is one walk from the first node to an `end`. */
import { type Effect, type Expr, type Facility, ones, type Pattern } from '@decksmith/ir';
import type { Span } from '@decksmith/source';

/** Successors are indices into `nodes`. */
export type Exit =
  | { readonly kind: 'goto'; readonly to: number }
  | { readonly kind: 'if'; readonly condition: Expr; readonly then: number; readonly otherwise: number }
  /** Takes the first case that has a matching pattern. */
  | {
      readonly kind: 'select';
      readonly subject: Expr;
      readonly cases: readonly { readonly patterns: readonly Pattern[]; readonly to: number }[];
      readonly otherwise: number;
    }
  | { readonly kind: 'end' };

/** Where something comes from, and the start of the names that are generated for it. */
export interface Origin {
  readonly stem: string;
  readonly span: Span;
}

export interface FlowNode {
  readonly effects: readonly Effect[];
  readonly exit: Exit;
  readonly origin: Origin;
}

export interface Flow {
  /** The design's, followed by generated registers for where each process stands and where each subroutine returns. */
  readonly facilities: readonly Facility[];
  /**
   * All can be reached from the first, and they stand in reverse postorder. So an exit leads back, to an index that is
   * no higher, only where a shared subroutine closes a loop. No walk goes round one for ever.
   */
  readonly nodes: readonly FlowNode[];
}

export function successorsOf(exit: Exit): number[] {
  switch (exit.kind) {
    case 'goto':
      return [exit.to];
    case 'if':
      return [exit.then, exit.otherwise];
    case 'select':
      return [...exit.cases.map(({ to }) => to), exit.otherwise];
    case 'end':
      return [];
  }
}

/** Whether the cases list every value one by one, so that `otherwise` is never taken. */
export function isComplete({ subject, cases }: Extract<Exit, { kind: 'select' }>): boolean {
  const whole = cases.flatMap(({ patterns }) => patterns.filter(({ care }) => care === ones(subject.width)));
  return new Set(whole.map(({ value }) => value)).size === 2 ** subject.width;
}

export function mapSuccessors(exit: Exit, change: (to: number) => number): Exit {
  switch (exit.kind) {
    case 'goto':
      return { ...exit, to: change(exit.to) };
    case 'if':
      return { ...exit, then: change(exit.then), otherwise: change(exit.otherwise) };
    case 'select': {
      const cases = exit.cases.map(({ patterns, to }) => ({ patterns, to: change(to) }));
      return { ...exit, cases, otherwise: change(exit.otherwise) };
    }
    case 'end':
      return exit;
  }
}
