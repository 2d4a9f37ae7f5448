/** The public library: whole jobs on data in memory. docs/library.md describes it. */
import * as source from '@decksmith/source';
import * as jobs from './internal.ts';
import type {
  Design,
  Diagnostic,
  Dump,
  LogicOptions,
  MinimizedLogic,
  MinimizeOptions,
  Netlist,
  OptimizedLogic,
  OptimizeOptions,
  PlaOptions,
  PlaProgram,
  ReadOptions,
  Reset,
  SimulateOptions,
  Source,
  SynthesizeOptions,
  Trace,
} from './types.ts';

export type * from './types.ts';

/** Thrown when an input is at fault, with its diagnostics, or an option is, with none. */
export class DecksmithError extends Error {
  override readonly name = 'DecksmithError';
  readonly diagnostics: readonly Diagnostic[];

  constructor(message: string, diagnostics: readonly Diagnostic[] = []) {
    super(message);
    this.diagnostics = diagnostics;
  }
}

/** A table or a netlist becomes a deck only for the jobs that need one. */
const inputs = new WeakMap<
  Design,
  {
    readonly logic: jobs.Logic | undefined;
    readonly imported: jobs.Imported | undefined;
    readonly loaded: () => jobs.Loaded;
  }
>();

/** Reads a DDL deck, or with `from` a table, a fuse file or a netlist. */
export function readDesign(deck: Source | Dump, options: ReadOptions = {}): Design {
  return guarded(() => {
    const { modules, set = {}, load = {} } = options;
    const settings: jobs.LoadOptions = {
      ...options,
      modules: modules && ((name) => [...modules(name)].map(fileOf)),
      set: Object.entries(set).map(([name, value]) => [name, wholeNumber(value, name)]),
      images: Object.entries(load).map(([memory, image]) => [memory, fileOf(image)]),
    };
    const from =
      choice(options.from, ['ddl', ...jobs.LOGIC_FORMATS, ...jobs.IMPORT_FORMATS]) ?? (bytesOf(deck) ? 'dump' : 'ddl');
    const imported = jobs.isImportFormat(from) ? importedOf(deck, from, options) : undefined;
    const logic = from === 'ddl' || jobs.isImportFormat(from) ? undefined : logicOf(deck, from, options);
    let made = from === 'ddl' ? jobs.load(fileOf(deck), settings) : undefined;
    const loaded = (): jobs.Loaded =>
      (made ??= jobs.withOptions(imported ? jobs.netlistAsDeck(imported) : jobs.logicAsDeck(logic!), settings));
    const ports = (list: readonly { name: string; width: number }[]) =>
      list.map((port) => ({ name: port.name, width: port.width }));
    const portsOf = ({ design }: jobs.Loaded) => ({
      inputs: ports(design.facilities.filter(({ kind }) => kind === 'input')),
      outputs: ports(design.outputs),
    });
    const name = (logic ?? imported?.network.shell ?? loaded().design).name;
    const warnings = (logic ?? imported ?? loaded()).diagnostics.map(publicDiagnostic);
    const design: Design = made
      ? { name, ...portsOf(made), warnings }
      : {
          name,
          get inputs() {
            return guarded(() => portsOf(loaded()).inputs);
          },
          get outputs() {
            return guarded(() => portsOf(loaded()).outputs);
          },
          warnings,
        };
    inputs.set(design, { logic, imported, loaded });
    return design;
  });
}

/** A deck's facility table and equations, after one of the passes 1 to 7 or by default the last; or a table's equations. */
export function translate(
  design: Design,
  options: { readonly pass?: number; readonly minimize?: boolean } = {},
): string {
  return guarded(() => {
    const { logic } = inputOf(design);
    return logic ? jobs.listLogic(logic, options.minimize) : jobs.listEquations(loadedOf(design), options);
  });
}

/** Minimizes a PLA file, a state table, a fuse file or a dump, and proves the result against it. */
export function minimize(table: Source | Dump, options: MinimizeOptions = {}): MinimizedLogic {
  return guarded(() => {
    const from =
      choice(options.from, jobs.LOGIC_FORMATS) ??
      (bytesOf(table) ? 'dump' : (jobs.logicFormatOf(fileOf(table)) ?? 'pla'));
    const logic = logicOf(table, from, options);
    const result = jobs.minimizeLogic(logic, options);
    return {
      ...result.summary,
      warnings: logic.diagnostics.map(publicDiagnostic),
      write: (format) => jobs.MINIMIZED_FORMATS[choice(format ?? 'pla', ['pla', 'cupl'])](result),
    };
  });
}

/** One trace for each run. Only a command deck can have several. */
export function simulate(design: Design, options: SimulateOptions = {}): Trace[] {
  return guarded(() => {
    const { stimulus, commands, cycles, watch } = options;
    const files = { stimulus: stimulus && fileOf(stimulus), commands: commands && fileOf(commands) };
    const { runs, diagnostics } = jobs.simulate(loadedOf(design), { ...files, cycles, watch });
    return runs.map((simulation): Trace => {
      const { events, simulator } = simulation.run();
      const all = [...events];
      return {
        columns: simulation.layout.columns.map(({ label }) => label),
        rows: all.flatMap((event) => (event.kind === 'row' ? [{ time: event.time, values: event.values }] : [])),
        dumps: all.flatMap((event) =>
          event.kind === 'dump' ? [{ time: event.time, memory: event.name, from: event.from, words: event.words }] : [],
        ),
        warnings: [...diagnostics, ...simulator.diagnostics].map(publicDiagnostic),
      };
    });
  });
}

/** Optimizes the design as ANDs and inverters, and checks the result against it. */
export function optimize(design: Design, options: OptimizeOptions = {}): OptimizedLogic {
  return guarded(() => {
    const result = jobs.optimize(sourceOf(design), optimizeSettings(options));
    const write = (format: jobs.NetworkFormatName) =>
      guarded(() => writerOf(jobs.NETWORK_FORMATS, format)(result.result));
    return {
      ...jobs.optimizeSummary(result),
      warnings: result.diagnostics.map(publicDiagnostic),
      write: write as OptimizedLogic['write'],
    };
  });
}

/** Optimizes the design, maps it onto standard cells, and checks the netlist against it. */
export function synthesize(design: Design, options: SynthesizeOptions = {}): Netlist {
  return guarded(() => {
    const { library, modular, invertedOutputs, outputBuffers, seed } = options;
    const result = jobs.synthesize(sourceOf(design), {
      ...optimizeSettings(options),
      library: library && fileOf(library),
      clocking: choice(options.clocking, ['enable', 'gated']),
      modular,
      invertedOutputs,
      outputBuffers,
    });
    const write = (format: jobs.NetlistFormatName, models = {}) =>
      guarded(() => writerOf(jobs.NETLIST_FORMATS, format)(result, models));
    return {
      ...jobs.netlistSummary(result),
      warnings: result.diagnostics.map(publicDiagnostic),
      write: write as Netlist['write'],
      testBench: ({ stimulus, cycles } = {}) =>
        guarded(
          () => jobs.testBench(sourceOf(design), result, { stimulus: stimulus && fileOf(stimulus), cycles, seed }).text,
        ),
    };
  });
}

/** Partitions the design's logic into arrays, and checks the program against it. */
export function generatePla(design: Design, options: PlaOptions = {}): PlaProgram {
  return guarded(() => {
    const { logic } = inputOf(design);
    const { limits, device, split, maxArrays, check, seed, pins } = options;
    const settings: jobs.PlaJobOptions = {
      limits,
      device,
      split,
      maxArrays,
      check,
      seed,
      pins: pins && fileOf(pins),
      memory: choice(options.memory, ['ports', 'flops']),
      reset: choice(options.reset, ['sync', 'none']),
      scope: choice(options.scope, ['all', 'control']),
      powerUp: choice(options.powerUp, ['keep', 'any']),
      effort: choice(options.effort, EFFORTS),
      pairOrder: choice(options.pairOrder, PAIR_ORDERS) ?? logic?.pairOrder,
    };
    const result = logic ? jobs.plaFromLogic(logic, settings) : jobs.plaFromDeck(loadedOf(design), settings);
    return { ...jobs.plaSummary(result), warnings: result.diagnostics.map(publicDiagnostic), files: result.files };
  });
}

/** The design as readable RTL Verilog. */
export function toVerilog(design: Design, options: { readonly reset?: Reset } = {}): string {
  return guarded(() => jobs.convert(loadedOf(design), choice(options.reset, RESETS)));
}

const RESETS = ['sync', 'async', 'none'] as const;
const EFFORTS = ['fast', 'default', 'best'] as const;
const ENCODINGS = ['given', 'binary', 'gray', 'one-hot', 'auto'] as const;
const PAIR_ORDERS = ['true-first', 'complement-first'] as const;

/** Plain JavaScript can pass anything, and a misspelt choice must not fall back to a default. */
function choice<Value extends string | undefined>(value: Value, allowed: readonly NonNullable<Value>[]): Value {
  if (value === undefined || allowed.includes(value)) return value;
  throw new DecksmithError(`expected ${source.listOf(allowed, 'or')}, but found ${value}`);
}

function wholeNumber(value: bigint | number, name: string): bigint {
  if (typeof value === 'bigint' || Number.isSafeInteger(value)) return BigInt(value);
  throw new DecksmithError(`the value of ${name} must be a whole number`);
}

function fileOf(given: Source | Dump): source.SourceFile {
  const { name, text } = given as Partial<Source>;
  if (typeof name !== 'string' || typeof text !== 'string')
    throw new DecksmithError('a source is an object with a name and a text');
  return new source.SourceFile(name, text);
}

function bytesOf(given: Source | Dump): Uint8Array | undefined {
  const { bytes } = given as Partial<Dump>;
  return ArrayBuffer.isView(bytes) ? bytes : undefined;
}

function textOf(given: Source | Dump): source.SourceFile {
  const bytes = bytesOf(given);
  return fileOf(bytes ? { name: given.name, text: source.decode(bytes) } : given);
}

function importedOf(
  given: Source | Dump,
  from: jobs.ImportFormat,
  { top, library, observe, set, load }: ReadOptions,
): jobs.Imported {
  if (observe ?? set ?? load) throw new DecksmithError('observe, set and load are for decks and tables');
  return jobs.readNetlist(from, textOf(given), bytesOf(given), { top, library: library && fileOf(library) });
}

function optimizeSettings(options: OptimizeOptions): jobs.OptimizeJobOptions {
  const { check, seed, keepRegisters, progress } = options;
  return {
    check,
    seed,
    keepRegisters,
    progress,
    memory: choice(options.memory, ['ports', 'flops']),
    reset: choice(options.reset, RESETS),
    goal: choice(options.goal, ['area', 'delay']),
    effort: choice(options.effort, EFFORTS),
    encoding: choice(options.encoding, ENCODINGS),
  };
}

function writerOf<Name extends string, Writers extends Record<Name, unknown>>(
  writers: Writers,
  format: Name,
): Writers[Name] {
  return writers[choice(format, Object.keys(writers) as NonNullable<Name>[])];
}

function logicOf(given: Source | Dump, from: jobs.LogicFormat, options: LogicOptions): jobs.Logic {
  return jobs.readLogic(from, textOf(given), bytesOf(given), {
    dumpOutputs: options.dumpOutputs,
    pairOrder: choice(options.pairOrder, PAIR_ORDERS),
    encoding: choice(options.encoding, ENCODINGS),
    effort: choice(options.effort, EFFORTS),
  });
}

function inputOf(design: Design): NonNullable<ReturnType<typeof inputs.get>> {
  const input = inputs.get(design);
  if (!input) throw new DecksmithError('this is not a design that readDesign returned');
  return input;
}

const loadedOf = (design: Design): jobs.Loaded => inputOf(design).loaded();

const sourceOf = (design: Design): jobs.Loaded | jobs.Imported => inputOf(design).imported ?? loadedOf(design);

function publicDiagnostic(diagnostic: source.Diagnostic): Diagnostic {
  const { severity, code, message, hint, span } = diagnostic;
  const place = { file: span.file.name, ...span.file.position(span.start) };
  return { severity, code, message, ...place, ...(hint && { hint }), text: source.renderDiagnostic(diagnostic) };
}

function guarded<Result>(job: () => Result): Result {
  try {
    return job();
  } catch (error) {
    if (error instanceof source.UsageError)
      throw new DecksmithError([error.message, error.hint].filter(Boolean).join('; '));
    if (!(error instanceof source.DiagnosticError)) throw error;
    const diagnostics = error.diagnostics.map(publicDiagnostic);
    throw new DecksmithError(diagnostics.map(({ text }) => text).join('\n'), diagnostics);
  }
}
