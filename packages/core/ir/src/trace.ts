import type { Expr } from './expr.ts';
import type { Rows } from './rows.ts';
import type { Shape } from './shape.ts';

export type Radix = 2 | 8 | 10 | 16;

export interface Column {
  readonly label: string;
  readonly width: number;
  /** The numbering of the bits, where the column is a whole facility. */
  readonly shape?: Shape;
  /** As in `Named`. */
  readonly symbols?: readonly string[] | undefined;
}

/** What a simulation yields, in order of time. */
export type TraceEvent =
  /** Values by column. A column whose output did not fire is undefined. */
  | { readonly kind: 'row'; readonly time: number; readonly values: readonly (bigint | undefined)[] }
  | {
      readonly kind: 'dump';
      readonly time: number;
      readonly name: string;
      readonly width: number;
      readonly from: number;
      readonly words: readonly bigint[];
    }
  | { readonly kind: 'end'; readonly time: number; readonly reason: 'input' | 'stop' | 'cycles' };

/** Whole rows of successive cycles may come as one block, which holds only until the next event is asked for. */
export type BulkEvent = TraceEvent | { readonly kind: 'rows'; readonly time: number; readonly rows: Rows };

/** A stimulus that is read as the run goes. Each block holds only until the next is asked for. */
export interface StimulusStream {
  readonly targets: readonly Expr[];
  /** In rows. */
  readonly length: number;
  blocks(): Iterable<Rows>;
}

/** Values for some inputs, cycle by cycle. */
export interface Stimulus {
  readonly targets: readonly Expr[];
  readonly rows: readonly (readonly bigint[])[];
}
