/** What is read, and what comes of it. */
import type { Plugin } from '@decksmith/plugin';

/** A text, with the name that diagnostics show for it. */
export interface Source {
  readonly name: string;
  readonly text: string;
}

/** Any file as bytes. A truth-table dump, a fuse map in MAME's binary form, binary AIGER and a raw image come only so. */
export interface Dump {
  readonly name: string;
  readonly bytes: Uint8Array;
  /** This file's character set, if it is text. */
  readonly charset?: string;
}

export type Effort = 'fast' | 'default' | 'best';

export type Encoding = 'given' | 'binary' | 'gray' | 'one-hot' | 'auto';

/** Which fuse of each pair in an 82S100's file stands for the true input. */
export type PairOrder = 'true-first' | 'complement-first';

/** How to read a table or a fuse file. */
export interface LogicOptions {
  /** The character set of a text that is given as bytes, such as `ibm037` or `latin1`. The default is a guess. */
  readonly charset?: string;
  readonly pairOrder?: PairOrder;
  /** The bits in a word of a dump. The default is 8. */
  readonly dumpOutputs?: number;
  /** The codes of a state table. The default is `given` if it has some, and otherwise `auto`. */
  readonly encoding?: Encoding;
  readonly effort?: Effort;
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

export interface ReadOptions extends LogicOptions {
  /** Their languages, passes, writers and devices serve every job on the design. */
  readonly plugins?: readonly Plugin[];
  /** The default is DDL for any text that reads as DDL, and otherwise what the name or the contents suggest. */
  readonly from?:
    | 'ddl'
    | 'ddlp'
    | 'cdl'
    | 'ahpl'
    | 'isps'
    | 'lidex'
    | 'fmsim'
    | 'ella'
    | 'qudos'
    | 'bolt'
    | 'cmos'
    | 'pla'
    | 'kiss2'
    | 'jedec'
    | 'dump'
    | 'blif'
    | 'aiger'
    | 'bench'
    | 'yosys-json'
    | 'verilog'
    | 'saved'
    | (string & {});
  /** The cells that a netlist names, as Liberty or genlib. The default is the CADAT library. */
  readonly library?: Source | Dump;
  /** The system or module to read, where the file has several. */
  readonly top?: string;
  /** Gives the libraries that may define a module which the deck calls but lacks. */
  readonly modules?: (name: string) => Iterable<Source | Dump>;
  /** Modules to keep as elements. */
  readonly blackBoxes?: readonly string[];
  /** For DDL-P: the most calls by `=>` that a machine can have open; for FMSIM, those by JSR. The default comes from the call graph. */
  readonly stackDepth?: number;
  /** For ISPS: the procedure that runs first, or several with commas between them. For FMSIM: a label. */
  readonly start?: string;
  /** For ISPS: gives the file that REQUIRE.ISP names, or nothing. `from` is the name of the source that asks. */
  readonly include?: (name: string, from: string) => Source | Dump | undefined;
  /** How often data may repeat a loop or a recursion within one cycle, in a design that is built. The default is 1024. */
  readonly unroll?: number;
  /** For a deck with processes: the read ports that each memory gets. The default is 1. */
  readonly readPorts?: number;
  /** For a deck with processes: adds the outputs `cycle_start` and `stopped`. */
  readonly handshake?: boolean;
  /** The outputs, in place of the top block's registers and driven terminals. */
  readonly observe?: readonly string[];
  /** Starting values of registers and memory words, and values of inputs for a simulation. A constructor or `X` is a text. */
  readonly set?: Readonly<Record<string, bigint | number | string>>;
  /** Memory images, by memory: `$readmemh`, Intel HEX or raw binary. A key such as `M:bin-be` also names the format. */
  readonly load?: Readonly<Record<string, Source | Dump>>;
}

export interface Port {
  readonly name: string;
  readonly width: number;
}

/** What `readDesign` has accepted. Only the object that it returned can be passed to the other functions. */
export interface Design {
  readonly name: string;
  readonly inputs: readonly Port[];
  readonly outputs: readonly Port[];
  readonly warnings: readonly Diagnostic[];
}
