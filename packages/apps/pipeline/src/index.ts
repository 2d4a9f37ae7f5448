/** The public library: whole jobs on data in memory. docs/library.md describes it. */
import * as source from '@decksmith/source';
import * as jobs from './internal.ts';
import type {
  Design,
  Diagnostic,
  Netlist,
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

const loadedDesigns = new WeakMap<Design, jobs.Loaded>();

/** Reads a DDL deck. */
export function readDesign(deck: Source, options: ReadOptions = {}): Design {
  return guarded(() => {
    const { modules, set = {}, load = {} } = options;
    const loaded = jobs.load(fileOf(deck), {
      ...options,
      modules: modules && ((name) => [...modules(name)].map(fileOf)),
      set: Object.entries(set).map(([name, value]) => [name, wholeNumber(value, name)]),
      images: Object.entries(load).map(([memory, image]) => [memory, fileOf(image)]),
    });
    const { name, facilities, outputs } = loaded.design;
    const ports = (list: readonly { name: string; width: number }[]) =>
      list.map((port) => ({ name: port.name, width: port.width }));
    const inputs = facilities.filter(({ kind }) => kind === 'input');
    const design = {
      name,
      inputs: ports(inputs),
      outputs: ports(outputs),
      warnings: loaded.diagnostics.map(publicDiagnostic),
    };
    loadedDesigns.set(design, loaded);
    return design;
  });
}

/** The facility table and the equations, after one of the passes 1 to 7 or by default the last. */
export function translate(design: Design, options: { readonly pass?: number } = {}): string {
  return guarded(() => jobs.listEquations(loadedOf(design), options.pass));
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

/** Maps the design onto standard cells, and checks the netlist against it. */
export function synthesize(design: Design, options: SynthesizeOptions = {}): Netlist {
  return guarded(() => {
    const { library, check, seed } = options;
    const hardware = { memory: choice(options.memory, ['ports', 'flops']), reset: choice(options.reset, RESETS) };
    const result = jobs.synthesize(loadedOf(design), { ...hardware, check, seed, library: library && fileOf(library) });
    return {
      ...jobs.netlistSummary(result),
      warnings: result.checked.diagnostics.map(publicDiagnostic),
      write: (format, { cellModels = true } = {}) =>
        guarded(() => jobs.NETLIST_FORMATS[choice(format, ['verilog', 'blif', 'cadat'])](result.netlist, cellModels)),
    };
  });
}

/** Partitions the design's logic into arrays, and checks the program against it. */
export function generatePla(design: Design, options: PlaOptions = {}): PlaProgram {
  return guarded(() => {
    const { limits, check, seed } = options;
    const hardware = {
      memory: choice(options.memory, ['ports', 'flops']),
      reset: choice(options.reset, ['sync', 'none']),
    };
    const result = jobs.generatePla(loadedOf(design), { ...hardware, limits, check, seed });
    return {
      ...jobs.plaSummary(result),
      warnings: result.checked.diagnostics.map(publicDiagnostic),
      files: result.files,
    };
  });
}

/** The design as readable RTL Verilog. */
export function toVerilog(design: Design, options: { readonly reset?: Reset } = {}): string {
  return guarded(() => jobs.convert(loadedOf(design), choice(options.reset, RESETS)));
}

const RESETS = ['sync', 'async', 'none'] as const;

/** Plain JavaScript can pass anything, and a misspelt choice must not fall back to a default. */
function choice<Value extends string | undefined>(value: Value, allowed: readonly NonNullable<Value>[]): Value {
  if (value === undefined || allowed.includes(value)) return value;
  throw new DecksmithError(`expected ${source.listOf(allowed, 'or')}, but found ${value}`);
}

function wholeNumber(value: bigint | number, name: string): bigint {
  if (typeof value === 'bigint' || Number.isSafeInteger(value)) return BigInt(value);
  throw new DecksmithError(`the value of ${name} must be a whole number`);
}

function fileOf(given: Source): source.SourceFile {
  const { name, text } = given as Partial<Source>;
  if (typeof name !== 'string' || typeof text !== 'string')
    throw new DecksmithError('a source is an object with a name and a text');
  return new source.SourceFile(name, text);
}

function loadedOf(design: Design): jobs.Loaded {
  const loaded = loadedDesigns.get(design);
  if (!loaded) throw new DecksmithError('this is not a design that readDesign returned');
  return loaded;
}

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
