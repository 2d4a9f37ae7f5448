/** The types of the public library. This file imports nothing, so that it can ship as it is. */

/** A text, with the name that diagnostics show for it. */
export interface Source {
  readonly name: string;
  readonly text: string;
}

/** A truth-table dump, a fuse map in MAME's binary form, binary AIGER, or a memory image. */
export interface Dump {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export type Effort = 'fast' | 'default' | 'best';

export type Encoding = 'given' | 'binary' | 'gray' | 'one-hot' | 'auto';

/** Which fuse of each pair in an 82S100's file stands for the true input. */
export type PairOrder = 'true-first' | 'complement-first';

/** How to read a table or a fuse file. */
export interface LogicOptions {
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
  /** The default is `ddl` for text, and `dump` for bytes. */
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
    | 'verilog';
  /** The cells that a netlist names, as Liberty or genlib. The default is the CADAT library. */
  readonly library?: Source;
  /** The system or module to read, where the file has several. */
  readonly top?: string;
  /** Gives the libraries that may define a module which the deck calls but lacks. */
  readonly modules?: (name: string) => Iterable<Source>;
  /** Modules to keep as elements. */
  readonly blackBoxes?: readonly string[];
  /** For DDL-P: the most calls by `=>` that a machine can have open; for FMSIM, those by JSR. The default comes from the call graph. */
  readonly stackDepth?: number;
  /** For ISPS: the procedure that runs first, or several with commas between them. For FMSIM: a label. */
  readonly start?: string;
  /** For ISPS: gives the file that REQUIRE.ISP names, or nothing. `from` is the name of the source that asks. */
  readonly include?: (name: string, from: string) => Source | undefined;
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

export interface SimulateOptions {
  /** CSV: a header of inputs, then a row for each cycle. */
  readonly stimulus?: Source;
  /** A DDLSIM command deck. */
  readonly commands?: Source;
  readonly cycles?: number;
  readonly watch?: readonly string[];
  /** Keep one row only, with the state after the last cycle. */
  readonly final?: boolean;
  /** All give the same trace. The default, `auto`, takes the quicker. */
  readonly engine?: 'auto' | 'reference' | 'compiled';
  /** Gives the design a keyboard and a printer. `in` and `out` map strobes to what takes a key or is printed, in place of the deck's own. */
  readonly console?: {
    readonly keys?: string;
    readonly in?: Readonly<Record<string, string>>;
    readonly out?: Readonly<Record<string, string>>;
  };
}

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

export interface Trace {
  readonly columns: readonly string[];
  /** Present if some column's values have names: for each such column, those names from value 0 up. */
  readonly symbols?: readonly (readonly string[] | undefined)[];
  /** `time` is the cycle, or a command deck's time. A value is undefined where its output did not fire. */
  readonly rows: readonly { readonly time: number; readonly values: readonly (bigint | undefined)[] }[];
  readonly dumps: readonly {
    readonly time: number;
    readonly memory: string;
    readonly from: number;
    readonly words: readonly bigint[];
  }[];
  /** With a console, what the design has printed. */
  readonly printed?: string;
  /** What the design itself has listed, as DDL-P's OUTPUT does, in order. */
  readonly listing: readonly { readonly time: number; readonly label: string; readonly value: bigint }[];
  readonly warnings: readonly Diagnostic[];
  /** The rules of the language that the last cycle broke, which ended the run there; or `endless-run`, if it reached the bound. Empty for a run that went to its end. */
  readonly errors: readonly Diagnostic[];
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

export interface OptimizeOptions extends HardwareOptions {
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
  readonly library?: Source;
  readonly modular?: boolean;
  /** The default is `enable`. */
  readonly clocking?: 'enable' | 'gated';
  /** False leaves the flip-flops' inverted outputs unused. */
  readonly invertedOutputs?: boolean;
  /** With false, an output that repeats another port is an `assign` in Verilog, and not a buffer. */
  readonly outputBuffers?: boolean;
}

export interface PlaOptions extends HardwareOptions {
  /** The default is 16 inputs, 48 terms and 8 outputs. */
  readonly limits?: { readonly inputs: number; readonly terms: number; readonly outputs: number };
  /** The default is `none`. */
  readonly reset?: 'sync' | 'none';
  /** `82S100`, `GAL16V8` or `GAL22V10`, in place of `limits`. */
  readonly device?: string;
  /** A pin file. */
  readonly pins?: Source;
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
}

/** `names` is the name map. The one binary format is `aiger`. */
export type TextFormat = 'verilog' | 'blif' | 'edif' | 'yosys-json' | 'aiger-ascii' | 'bench' | 'dot' | 'names' | 'hol';

export interface OptimizedLogic extends OptimizeSummary {
  readonly warnings: readonly Diagnostic[];
  write(format: TextFormat): string;
  write(format: 'aiger'): Uint8Array;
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
}

export interface Netlist extends NetlistSummary {
  readonly warnings: readonly Diagnostic[];
  write(
    format: TextFormat | 'cadat' | 'genlib',
    options?: { readonly cellModels?: boolean; readonly memoryModels?: boolean },
  ): string;
  write(format: 'aiger'): Uint8Array;
  /** A self-checking Verilog test bench. */
  testBench(options?: { readonly stimulus?: Source; readonly cycles?: number }): string;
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

export type Verdict = 'proved' | 'refuted' | 'undecided';

/** What ended a search: its effort, its timeout, its depth, its room, or for a formula a large memory. */
export type ProofLimit = 'steps' | 'time' | 'depth' | 'size' | 'memory';

/** Values for `set`, in decimal. */
export type Settings = Readonly<Record<string, string>>;

export interface ProofOptions {
  /** What storage holds that has no starting value. */
  readonly openStart?: 'zero' | 'any';
  /** The default is `auto`. */
  readonly engine?: 'auto' | 'bmc' | 'induction' | 'pdr' | 'bdd';
  /** The most cycles that `bmc` and `induction` unroll. */
  readonly depth?: number;
  /** The most nodes in decision diagrams. */
  readonly nodes?: number;
  readonly effort?: Effort;
  /** In seconds. Without an `effort`, it is the only limit. */
  readonly timeout?: number;
}

export interface VerifyOptions extends ProofOptions, Pick<ReadOptions, 'observe' | 'set' | 'load'> {
  /** How ports are paired. The default is `name`. */
  readonly match?: 'name' | 'order';
  /** A reset that only one design has, if it is not named `rst` or `reset`. */
  readonly resetInput?: { readonly name: string; readonly activeLow?: boolean };
}

export interface ProveOptions extends ProofOptions {
  readonly assert?: readonly string[];
  readonly never?: readonly string[];
  readonly assume?: readonly string[];
  readonly ctl?: readonly string[];
  readonly fair?: readonly string[];
  readonly reach?: boolean;
}

export interface Outcome {
  readonly verdict: Verdict;
  /** If there is a run to show: its last cycle, counted from 0, and its inputs as CSV. */
  readonly cycle?: number;
  readonly stimulus?: string;
  /** Whether it is proved that no counterexample is shorter. */
  readonly shortest?: boolean;
  /** If it is undecided: why, and the first cycles in which nothing goes wrong. */
  readonly limit?: ProofLimit;
  readonly cleared?: number;
}

export interface VerifySummary extends Outcome {
  /** In the last cycle, in decimal. */
  readonly differences?: readonly { readonly output: string; readonly first: string; readonly second: string }[];
  /** The design whose inputs name the columns of the stimulus. */
  readonly stimulusFor?: 'first' | 'second';
  readonly set?: { readonly first: Settings; readonly second: Settings };
}

export interface Verification extends VerifySummary {
  readonly warnings: readonly Diagnostic[];
  /** The counterexample as a value change dump, if there is one. */
  waveform(): string | undefined;
}

export type CircuitModel = 'switch' | 'threshold';

export type CircuitVerdict = 'correct' | 'incorrect' | 'inconsistent' | 'undecided';

export interface CircuitOptions extends Pick<VerifyOptions, 'match' | 'observe' | 'set' | 'effort' | 'timeout'> {
  /** The default is both. */
  readonly model?: CircuitModel;
}

/** A level is `0` or `1` in the switch model, and `Lo`, `Hi` or `X` in the threshold model. */
export interface ModelOutcome {
  readonly verdict: CircuitVerdict;
  readonly limit?: ProofLimit;
  /** Where it is incorrect or inconsistent. */
  readonly inputs?: Readonly<Record<string, string>>;
  /** If it is incorrect: the outputs at fault, and what the model allows on all nodes of the top module. */
  readonly differences?: readonly { readonly output: string; readonly allowed: string; readonly specified: string }[];
  readonly assignment?: Readonly<Record<string, string>>;
  /** If it is inconsistent: a path from high to low, and the places of the transistors between its nodes. */
  readonly short?: { readonly nodes: readonly string[]; readonly transistors: readonly string[] };
}

export interface CircuitSummary {
  /** The worse of the two. */
  readonly verdict: CircuitVerdict;
  readonly switch?: ModelOutcome;
  readonly threshold?: ModelOutcome;
}

export interface CircuitVerification extends CircuitSummary {
  readonly warnings: readonly Diagnostic[];
}

export interface Claim extends Outcome {
  /** The option that asked for it, or the consistency check. */
  readonly kind:
    'assert' | 'never' | 'ctl' | 'conflicting-drivers' | 'two-next-states' | 'no-next-state' | 'run-time-error';
  readonly property: string;
  /** Where a consistency check fails, or may. */
  readonly places?: readonly string[];
  readonly set?: Settings;
  /** For a run that goes on for ever: the cycle that follows its last. */
  readonly loop?: number;
}

export interface ProveSummary {
  /** The worst of all. */
  readonly verdict: Verdict;
  readonly claims: readonly Claim[];
  /** With `reach`. A count beyond 2^53 is a string of digits. */
  readonly states?: number | string;
  readonly depth?: number;
  /** The states that are first reached at each depth. */
  readonly layers?: readonly (number | string)[];
  /** False if a limit ended the count, or if a large memory was taken to give any data. */
  readonly exact?: boolean;
  readonly limit?: ProofLimit;
  /** With no property. Transfers are given by their places. */
  readonly unreachableStates?: readonly string[];
  readonly deadTransfers?: readonly string[];
}

export interface Proofs extends ProveSummary {
  /** Those of failed consistency checks are errors, and the others warnings. */
  readonly diagnostics: readonly Diagnostic[];
  /** The run of a claim, by its index, as a value change dump. */
  waveform(claim: number): string | undefined;
}
