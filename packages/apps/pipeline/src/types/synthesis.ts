/** Optimized logic, netlists and their check. */
import type { PassListOptions, StepSummary, WriteOptions } from './passes.ts';
import type { Diagnostic, Dump, Effort, Encoding, Source } from './reading.ts';

export type Reset = 'sync' | 'async' | 'none';

export interface HardwareOptions {
  /** Whether memories keep their ports, which is the default, or become flip-flops. */
  readonly memory?: 'ports' | 'flops';
  /** False skips the check. */
  readonly check?: boolean;
  /** The seed of the check's stimulus. */
  readonly seed?: number;
}

export interface OptimizeOptions extends HardwareOptions, PassListOptions {
  /** The default is `sync`. A netlist keeps its own ports. */
  readonly reset?: Reset;
  /** The default is `area`. */
  readonly goal?: 'area' | 'delay';
  readonly effort?: Effort;
  /** The codes of a deck's automata. The default is `given`. */
  readonly encoding?: Encoding;
  /** True keeps the flip-flops that are constant or repeat others, and takes no value of a register as a don't-care. */
  readonly keepRegisters?: boolean;
  /** Is told of each step as it starts, in words that may change. */
  readonly progress?: (step: string) => void;
}

export interface SynthesizeOptions extends OptimizeOptions {
  /** A Liberty or genlib file. The default is the CADAT library. */
  readonly library?: Source | Dump;
  readonly modular?: boolean;
  /** The default is `enable`. */
  readonly clocking?: 'enable' | 'gated';
  /** False leaves the flip-flops' inverted outputs unused. */
  readonly invertedOutputs?: boolean;
  /** With false, an output that repeats another port is an `assign` in Verilog, and not a buffer. */
  readonly outputBuffers?: boolean;
}

export interface Tally {
  readonly total: number;
  readonly covered: number;
  /** Of those covered, how many were reached from the start through the inputs alone. */
  readonly fromStart: number;
}

export interface CheckSummary {
  readonly check: 'proved' | 'simulated' | 'skipped';
  /** What the simulation covered. `missed` has the places of the rest. */
  readonly coverage?: {
    readonly cycles: number;
    /** Single cycles from random states, compared with the equations. */
    readonly patterns: number;
    readonly states: Tally;
    readonly transfers: Tally;
    readonly connections: Tally;
    readonly missed: readonly string[];
  };
  /** For a deck with processes: how far its program ran on the result, and how many of its assignments were compared. */
  readonly processes?: {
    readonly program: { readonly cycles: number; readonly clocks: number; readonly stopped: boolean };
    readonly acts: { readonly total: number; readonly covered: number };
  };
}

export interface OptimizeSummary extends CheckSummary {
  readonly ands: number;
  readonly levels: number;
  readonly andsBefore: number;
  readonly levelsBefore: number;
  readonly flipFlops: number;
  /** With `passes` or `verifyEach`. */
  readonly passes?: readonly StepSummary[];
}

/** `names` is the name map. The one binary format is `aiger`. */
export type TextFormat =
  'verilog' | 'blif' | 'edif' | 'yosys-json' | 'aiger-ascii' | 'bench' | 'dot' | 'names' | 'hol' | 'saved';

export interface OptimizedLogic extends OptimizeSummary {
  readonly warnings: readonly Diagnostic[];
  write(format: TextFormat): string;
  write(format: 'aiger'): Uint8Array;
  /** In a plug-in's format. */
  write(format: string): string | Uint8Array;
}

export interface CriticalPath {
  readonly from: string;
  readonly to: string;
  /** Each cell, with the time of its output, and the source's name for that if it has one. */
  readonly steps: readonly { readonly cell: string; readonly arrival: number; readonly signal?: string }[];
}

/** The cells and the area are those of one use, without the modules within it. */
export interface ModuleSummary {
  readonly name: string;
  readonly uses: number;
  readonly cells: number;
  readonly area: number;
}

export interface NetlistSummary extends CheckSummary {
  /** The area and the number of the cells other than flip-flops. */
  readonly area: number;
  readonly cells: number;
  readonly flipFlops: number;
  readonly flipFlopArea: number;
  /** Of the critical path, in the library's unit. */
  readonly delay: number;
  readonly timeUnit?: string;
  readonly criticalPath: CriticalPath;
  /** With `modular`. The top comes first. */
  readonly modules?: readonly ModuleSummary[];
  /** With `passes` or `verifyEach`. */
  readonly passes?: readonly StepSummary[];
}

export interface Netlist extends NetlistSummary {
  readonly warnings: readonly Diagnostic[];
  write(format: TextFormat | 'cadat' | 'genlib', options?: WriteOptions): string;
  write(format: 'aiger'): Uint8Array;
  /** In a plug-in's format. */
  write(format: string, options?: WriteOptions): string | Uint8Array;
  /** A self-checking Verilog test bench. */
  testBench(options?: { readonly stimulus?: Source | Dump; readonly cycles?: number }): string;
}
