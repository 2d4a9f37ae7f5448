/**
 * Sequential code that lasts many cycles. The simulator interprets it, and `passes/schedule` turns it into a state
 * machine and a datapath, which is all that the other passes take.
 *
 * In each cycle the processes have a turn each, in their order, at the edge. A turn goes on from where the last one
 * ended, and lasts until a `restart` or the end of the process. So it is finite. Every act sees what those before it
 * wrote, to registers and to memories alike. Inputs keep their values throughout a cycle.
 */
import type { Diagnostic, Span } from '@decksmith/source';
import type { BlockId, FacilityId } from './design.ts';
import type { Expr, Ref } from './expr.ts';

/** Matches the values that agree with `value` in the bits of `care`. Its other bits are 0. */
export interface Pattern {
  readonly value: bigint;
  readonly care: bigint;
}

/** An act that leaves control alone. */
export type Effect = { readonly span: Span } & (
  | {
      readonly kind: 'assign';
      /** Bits of registers, leftmost first, none of them twice. */ readonly target: readonly Ref[];
      readonly source: Expr;
    }
  /** Writes a whole word. Beyond the last word it does nothing. */
  | { readonly kind: 'write'; readonly memory: FacilityId; readonly address: Expr; readonly source: Expr }
  /** To come here breaks a rule of the language, as with a `Ban`. The turn goes on. */
  | { readonly kind: 'ban'; readonly diagnostic: Diagnostic }
);

export type Act =
  | Effect
  | ({ readonly span: Span } & (
      | {
          readonly kind: 'if';
          readonly condition: Expr;
          readonly then: readonly Act[];
          readonly otherwise: readonly Act[];
        }
      /** Takes the first case that has a matching pattern. */
      | {
          readonly kind: 'select';
          readonly subject: Expr;
          readonly cases: readonly { readonly patterns: readonly Pattern[]; readonly body: readonly Act[] }[];
          readonly otherwise: readonly Act[];
        }
      /** Several may have one label. One that the deck names, such as a procedure's body, has a `name` for users to stop at. */
      | { readonly kind: 'labelled'; readonly label: number; readonly name?: string; readonly body: readonly Act[] }
      /** Goes on after the innermost open act with this label, which may be in a caller. If none is open, the process ends. */
      | { readonly kind: 'leave'; readonly label: number }
      /** The same, but it ends the turn, and the next one starts with that act. */
      | { readonly kind: 'restart'; readonly label: number }
      /** An index into `subroutines`. Parameters and results are registers that the acts assign. */
      | { readonly kind: 'call'; readonly subroutine: number }
    ));

/** It never calls itself, directly or through others. */
export interface Subroutine {
  /** Letters, digits and underscores, for the names of what is generated for it. */
  readonly name: string;
  readonly block: BlockId;
  readonly body: readonly Act[];
  /** While a process is within a call of it, no other has a turn. */
  readonly isExclusive?: boolean;
  readonly span: Span;
}

export interface Process {
  /** One bit. The process has no turn if this is 0 when the turn would start. */
  readonly enabled: Expr;
  /** Its code. The turn after its end starts it again, so a process that runs once clears what enables it. */
  readonly subroutine: number;
}

/** The lists of acts that stand directly within an act. */
export function bodiesOfAct(act: Act): readonly (readonly Act[])[] {
  if (act.kind === 'if') return [act.then, act.otherwise];
  if (act.kind === 'select') return [...act.cases.map(({ body }) => body), act.otherwise];
  return act.kind === 'labelled' ? [act.body] : [];
}

/** Visits each act of a list and those within it, but not those that it calls. */
export function visitActs(acts: readonly Act[], visit: (act: Act) => void): void {
  for (const act of acts) {
    visit(act);
    for (const body of bodiesOfAct(act)) visitActs(body, visit);
  }
}

/** The expressions that an act itself evaluates. */
export function expressionsOfAct(act: Act): readonly Expr[] {
  switch (act.kind) {
    case 'assign':
      return [act.source];
    case 'write':
      return [act.address, act.source];
    case 'if':
      return [act.condition];
    case 'select':
      return [act.subject];
    case 'ban':
    case 'labelled':
    case 'leave':
    case 'restart':
    case 'call':
      return [];
  }
}
