/** Minimized tables, PLA programs and control stores. */
import type { Diagnostic, Dump, Effort, LogicOptions, PairOrder, Source } from './reading.ts';
import type { CheckSummary, HardwareOptions } from './synthesis.ts';

/** A control store or a PROM. */
export interface Rom {
  readonly width: number;
  /** From address 0 up. */
  readonly words: readonly bigint[];
  readonly warnings: readonly Diagnostic[];
  write(format: 'listing' | 'readmemh' | 'ihex' | 'ihex-le' | 'ihex-be' | 'ihex-words'): string;
  write(format: 'bin' | 'bin-le' | 'bin-be'): Uint8Array;
  /** Its byte-wide slices, the one with bits 0 to 7 first. */
  split(): Rom[];
}

export interface PlaOptions extends HardwareOptions {
  /** The default is 16 inputs, 48 terms and 8 outputs. */
  readonly limits?: { readonly inputs: number; readonly terms: number; readonly outputs: number };
  /** The default is `none`. */
  readonly reset?: 'sync' | 'none';
  /** `82S100`, `GAL16V8` or `GAL22V10`, in place of `limits`. */
  readonly device?: string;
  /** A pin file. */
  readonly pins?: Source | Dump;
  readonly scope?: 'all' | 'control';
  readonly powerUp?: 'keep' | 'any';
  readonly effort?: Effort;
  /** With false, every output must take one pass through one array. */
  readonly split?: boolean;
  readonly maxArrays?: number;
  /** Of the fuse files that are written. The default is that of a fuse file that was read, or else `true-first`. */
  readonly pairOrder?: PairOrder;
}

export interface MinimizeOptions extends LogicOptions {
  /** The default follows the name's extension, or else the text. */
  readonly from?: 'pla' | 'kiss2' | 'jedec' | 'dump';
  /** Whether to seek a proof that no cover has fewer terms. */
  readonly exact?: boolean;
  /** `auto`, or a 1 or 0 for each output: 0 minimizes its complement. */
  readonly phase?: string;
}

export interface StateCode {
  readonly name: string;
  readonly code: string;
}

export interface MinimizeSummary {
  readonly inputs: number;
  readonly outputs: number;
  readonly termsBefore: number;
  readonly terms: number;
  readonly literals: number;
  readonly connections: number;
  /** Whether it is proved that no cover in these phases has fewer terms. None has fewer than `lowerBound`. */
  readonly minimum: boolean;
  readonly lowerBound: number;
  /** A 0 for each output whose complement the terms give, and their names. */
  readonly phase: string;
  readonly inverted: readonly string[];
  readonly check: 'proved';
  readonly states?: readonly StateCode[];
  readonly pairOrder?: PairOrder;
}

export interface MinimizedLogic extends MinimizeSummary {
  readonly warnings: readonly Diagnostic[];
  write(format: 'pla' | 'cupl'): string;
}

export interface ArraySummary {
  readonly file: string;
  readonly inputs: number;
  readonly terms: number;
  readonly outputs: number;
  /** For a device: its other files, and how many of its outputs are registers. */
  readonly jedec?: string;
  readonly cupl?: string;
  readonly registers?: number;
}

export interface PlaSummary extends CheckSummary {
  readonly arrays: readonly ArraySummary[];
  readonly flipFlops: number;
  /** The most passes through arrays that a signal takes, and the signals that take more than one. */
  readonly depth: number;
  readonly splits: readonly { readonly signal: string; readonly depth: number }[];
  readonly device?: string;
  readonly pairOrder?: PairOrder;
  /** With the scope `control`, the equations that are not in the arrays. */
  readonly leftOut?: readonly string[];
  readonly states?: readonly StateCode[];
}

export interface PlaProgram extends PlaSummary {
  readonly warnings: readonly Diagnostic[];
  /** The text of each file that the command would write, by name. */
  readonly files: ReadonlyMap<string, string>;
}
