/** What a deck's own cards say of a simulation that goes cycle by cycle, free of their syntax. */
import type { Diagnostic, Span } from '@decksmith/source';
import type { Design, FacilityId } from './design.ts';
import type { Expr } from './expr.ts';
import type { ConsoleLink, Microprogram } from './microprogram.ts';
import type { Probe, Setting } from './script.ts';
import type { Radix } from './trace.ts';

/** Some columns are shown in cycle `first`, and then after every `period` more. */
export interface Interval {
  readonly first: number;
  readonly period: number;
  /** It counts the cycles of the clocks, and not those of the run. The two differ only in a run that resumes. */
  readonly onClock: boolean;
  /** Indices into `probes`. */
  readonly columns: readonly number[];
}

export interface Schedule {
  /** The run ends after so many, or sooner if the design stops. Infinity leaves that to the user. */
  readonly cycles: number;
  /** It goes on from the storage and the inputs that the run before it leaves, and perhaps from its counts of cycles. */
  readonly resumes?: { readonly keepsCount: boolean; readonly keepsClock: boolean };
  /** Values that are given when the run starts, whatever its count is then. */
  readonly initial?: readonly Setting[];
  /** By cycle: values for inputs and storage, given before its row is shown. An input keeps its value until the next. */
  readonly settings: ReadonlyMap<number, readonly Setting[]>;
  /** The cycles in which the cards disturb the design. Each has a whole row, and starts the count of repeats anew. */
  readonly events?: ReadonlySet<number>;
  /** One bit, which is 1 while the design has nothing to do. The run ends before such a cycle, unless an event is to come. */
  readonly idle?: Expr;
  /** The run ends after `most` cycles in a row in which the same of these bits, and some at all, are 1. */
  readonly repeats?: { readonly activities: readonly Expr[]; readonly most: number };
  /** What to show. If there is none, it is the outputs. */
  readonly probes: readonly Probe[];
  /** One bit. A cycle in which it is 0 has no row. */
  readonly shown?: Expr;
  /** Without these, every column is in every row. The first row of a run is whole in any case. */
  readonly intervals?: readonly Interval[];
  /** What the cards show under the name of an input, where that is not the input itself. */
  readonly readings?: ReadonlyMap<FacilityId, Expr>;
  /** For a table. */
  readonly radix: Radix;
}

/** What the parser of a language gives. */
export interface ParsedDeck {
  readonly design: Design;
  /**
   * Where `design` has unknown values: what to build in its place, if definite inputs always give definite outputs.
   * It has the same names for inputs, outputs and registers, and gives each definite value the same code, in the fewest
   * bits. An input's spare codes must act as its last value.
   */
  readonly twoValued?: Design;
  readonly schedules?: readonly Schedule[];
  readonly microprogram?: Microprogram;
  /** Where the deck has its keyboard and its printer. */
  readonly console?: readonly ConsoleLink[];
  /** The notation of DDL in which its equations are listed. The default is that of 1978. */
  readonly notation?: '1978' | '1983' | 'fujitsu';
  /** A DDLSIM command deck that the file holds. */
  readonly commands?: Span | undefined;
  /** Warnings. Errors are thrown. */
  readonly diagnostics: readonly Diagnostic[];
}
