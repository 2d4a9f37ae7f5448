/** The types of the public library. This file imports nothing, so that it can ship as it is. */

/** A text, with the name that diagnostics show for it. */
export interface Source {
  readonly name: string;
  readonly text: string;
}

export interface Diagnostic {
  readonly severity: 'error' | 'warning';
  readonly code: string;
  readonly message: string;
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly hint?: string;
  /** As the command prints it, with the source line. */
  readonly text: string;
}

export interface ReadOptions {
  /** The system to read, where the deck has several. */
  readonly top?: string;
  /** Gives the libraries that may define a module which the deck calls but lacks. */
  readonly modules?: (name: string) => Iterable<Source>;
  /** Modules to keep as elements. */
  readonly blackBoxes?: readonly string[];
  /** The outputs, in place of the top block's registers and driven terminals. */
  readonly observe?: readonly string[];
  /** Starting values of registers and memory words, and values of inputs for a simulation. */
  readonly set?: Readonly<Record<string, bigint | number>>;
  /** Memory images in the format of `$readmemh`, by memory. */
  readonly load?: Readonly<Record<string, Source>>;
}

export interface Port {
  readonly name: string;
  readonly width: number;
}

/** A deck that `readDesign` has accepted. Only the object that it returned can be passed to the other functions. */
export interface Design {
  readonly name: string;
  readonly inputs: readonly Port[];
  readonly outputs: readonly Port[];
  readonly warnings: readonly Diagnostic[];
}

export interface SimulateOptions {
  /** CSV: a header of inputs, then a row for each cycle. */
  readonly stimulus?: Source;
  /** A DDLSIM command deck. */
  readonly commands?: Source;
  readonly cycles?: number;
  readonly watch?: readonly string[];
}

export interface Trace {
  readonly columns: readonly string[];
  /** `time` is the cycle, or a command deck's time. A value is undefined where its output did not fire. */
  readonly rows: readonly { readonly time: number; readonly values: readonly (bigint | undefined)[] }[];
  readonly dumps: readonly {
    readonly time: number;
    readonly memory: string;
    readonly from: number;
    readonly words: readonly bigint[];
  }[];
  readonly warnings: readonly Diagnostic[];
}

export type Reset = 'sync' | 'async' | 'none';

export interface HardwareOptions {
  /** Whether memories keep their ports, which is the default, or become flip-flops. */
  readonly memory?: 'ports' | 'flops';
  /** False skips the check. */
  readonly check?: boolean;
  /** The seed of the check's stimulus. */
  readonly seed?: number;
}

export interface SynthesizeOptions extends HardwareOptions {
  /** A genlib file. The default is the CADAT library. */
  readonly library?: Source;
  /** The default is `sync`. */
  readonly reset?: Reset;
}

export interface PlaOptions extends HardwareOptions {
  /** The default is 16 inputs, 48 terms and 8 outputs. */
  readonly limits?: { readonly inputs: number; readonly terms: number; readonly outputs: number };
  /** The default is `none`. */
  readonly reset?: 'sync' | 'none';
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
}

export interface NetlistSummary extends CheckSummary {
  /** The area and the number of the cells other than flip-flops. */
  readonly area: number;
  readonly cells: number;
  readonly flipFlops: number;
}

export interface Netlist extends NetlistSummary {
  readonly warnings: readonly Diagnostic[];
  write(format: 'verilog' | 'blif' | 'cadat', options?: { readonly cellModels?: boolean }): string;
}

export interface PlaSummary extends CheckSummary {
  readonly arrays: readonly {
    readonly file: string;
    readonly inputs: number;
    readonly terms: number;
    readonly outputs: number;
  }[];
  readonly flipFlops: number;
}

export interface PlaProgram extends PlaSummary {
  readonly warnings: readonly Diagnostic[];
  /** The text of each file that the command would write, by name. */
  readonly files: ReadonlyMap<string, string>;
}
