/** The public library: whole jobs on data in memory. docs/library.md describes it. */
import { byteSlices, singleEvents, type Words } from '@decksmith/format-trace';
import * as source from '@decksmith/source';
import {
  bytesOf,
  choice,
  consoleOf,
  EFFORTS,
  fileOf,
  importedOf,
  logicOf,
  optimizeSettings,
  PAIR_ORDERS,
  proofSettings,
  RESETS,
  settingsOf,
  textsOf,
  writerOf,
} from './arguments.ts';
import * as jobs from './internal.ts';
import type {
  CircuitModel,
  CircuitOptions,
  CircuitVerification,
  Design,
  Diagnostic,
  Dump,
  MinimizedLogic,
  MinimizeOptions,
  Netlist,
  OptimizedLogic,
  OptimizeOptions,
  PlaOptions,
  PlaProgram,
  Proofs,
  ProveOptions,
  ReadOptions,
  Reset,
  Rom,
  SimulateOptions,
  Source,
  SynthesizeOptions,
  Trace,
  Verification,
  VerifyOptions,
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

/** Reads a DDL deck, or with `from` a deck in another language, a table, a fuse file or a netlist. */
export function readDesign(deck: Source | Dump, options: ReadOptions = {}): Design {
  return guarded(() => {
    const { modules, top, blackBoxes, stackDepth, start, include, unroll } = options;
    const ofImages: source.Diagnostic[] = [];
    const settings: jobs.LoadOptions = {
      top,
      blackBoxes,
      stackDepth,
      start,
      include: (name, asking) => {
        const found = include?.(name, asking.name);
        return found && fileOf(found);
      },
      unroll,
      scheduling: { readPorts: options.readPorts, handshake: options.handshake },
      modules: modules && ((name) => [...modules(name)].map(fileOf)),
      ...settingsOf(options, ofImages),
    };
    const from =
      choice(options.from, [...jobs.LANGUAGE_NAMES, ...jobs.LOGIC_FORMATS, ...jobs.IMPORT_FORMATS]) ??
      (bytesOf(deck) ? 'dump' : 'ddl');
    if (stackDepth !== undefined && !jobs.hasReturnStack(from))
      throw new source.UsageError('stackDepth is for a language that has a return stack, such as DDL-P');
    if (start !== undefined && !jobs.hasEntry(from))
      throw new source.UsageError('start is for a language that has procedures to start from, such as ISPS');
    const imported = jobs.isImportFormat(from) ? importedOf(deck, from, options) : undefined;
    const logic = jobs.isLanguage(from) || jobs.isImportFormat(from) ? undefined : logicOf(deck, from, options);
    let made = jobs.isLanguage(from) ? jobs.load(fileOf(deck), { ...settings, language: from }) : undefined;
    const loaded = (): jobs.Loaded =>
      (made ??= jobs.withOptions(imported ? jobs.netlistAsDeck(imported) : jobs.logicAsDeck(logic!), settings));
    const ports = (list: readonly { name: string; width: number }[]) =>
      list.map((port) => ({ name: port.name, width: port.width }));
    const portsOf = (read: jobs.Loaded) => {
      const { facilities, outputs, circuit } = jobs.withPortsChosen(read, undefined).design;
      const own = (list: Parameters<typeof ports>[0]) =>
        ports(circuit ? list.map((port) => ({ ...port, width: 1 })) : list);
      return { inputs: own(facilities.filter(({ kind }) => kind === 'input')), outputs: own(outputs) };
    };
    const name = (logic ?? imported?.network.shell ?? loaded().design).name;
    const warnings = [...(logic ?? imported ?? loaded()).diagnostics, ...ofImages].map(publicDiagnostic);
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
  options: { readonly pass?: number; readonly minimize?: boolean; readonly model?: CircuitModel } = {},
): string {
  return guarded(() => {
    const model = choice(options.model, jobs.MODELS);
    if (model) return jobs.listRelation(loadedOf(design), model);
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
      write: (format) => guarded(() => jobs.MINIMIZED_FORMATS[choice(format ?? 'pla', ['pla', 'cupl'])](result)),
    };
  });
}

/** One trace for each run. Only a command deck can have several. */
export function simulate(design: Design, options: SimulateOptions = {}): Trace[] {
  return guarded(() => {
    const { stimulus, commands, cycles, watch, final } = options;
    const engine = choice(options.engine, jobs.SIMULATION_ENGINES);
    const files = { stimulus: stimulus && fileOf(stimulus), commands: commands && fileOf(commands) };
    const printed: number[] = [];
    const console = options.console && consoleOf(options.console, printed);
    const { runs, diagnostics } = jobs.simulate(loadedOf(design), { ...files, cycles, watch, final, engine, console });
    return runs.map((simulation): Trace => {
      const { events, simulator, unfinished } = simulation.run();
      const listing: Trace['listing'][number][] = [];
      simulator.onShow = (items, time) => items.forEach((item) => listing.push({ time, ...item }));
      const all = [...singleEvents(events)];
      const reported = [...diagnostics, ...simulator.diagnostics, ...unfinished].map(publicDiagnostic);
      const symbols = simulation.layout.columns.map((column) => column.symbols);
      return {
        columns: simulation.layout.columns.map(({ label }) => label),
        ...(symbols.some(Boolean) && { symbols }),
        rows: all.flatMap((event) => (event.kind === 'row' ? [{ time: event.time, values: event.values }] : [])),
        dumps: all.flatMap((event) =>
          event.kind === 'dump' ? [{ time: event.time, memory: event.name, from: event.from, words: event.words }] : [],
        ),
        listing,
        ...(console && { printed: new TextDecoder().decode(Uint8Array.from(printed)) }),
        warnings: reported.filter(({ severity }) => severity === 'warning'),
        errors: reported.filter(({ severity }) => severity === 'error'),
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

/** Assembles a microprogram's control store, or with `prom` gives the PROM of that name. */
export function assembleRom(design: Design, options: { readonly prom?: string } = {}): Rom {
  return guarded(() => {
    const rom = jobs.romOf(loadedOf(design), options.prom);
    const warnings = rom.diagnostics.map(publicDiagnostic);
    const publicRom = ({ width, words }: Words): Rom => {
      const write = (format: jobs.RomFormat) =>
        guarded(() => jobs.writeRom({ width, words }, choice(format, jobs.ROM_FORMATS)));
      return {
        width,
        words,
        warnings,
        write: write as Rom['write'],
        split: () => byteSlices({ width, words }).map(publicRom),
      };
    };
    return publicRom(rom);
  });
}

/** The design as readable RTL Verilog. */
export function toVerilog(design: Design, options: { readonly reset?: Reset } = {}): string {
  return guarded(() => jobs.convert(loadedOf(design), choice(options.reset, RESETS)));
}

/** The design as definitions for HOL88. */
export function toHol(design: Design): string {
  return guarded(() => jobs.convertToHol(inputOf(design).imported?.network ?? loadedOf(design)));
}

/** Sets a switch circuit against a combinational specification, in either order. */
export function verifyCircuit(first: Design, second: Design, options: CircuitOptions = {}): CircuitVerification {
  return guarded(() => {
    const sideOf = (design: Design) => inputOf(design).logic ?? sourceOf(design);
    const { summary, diagnostics } = jobs.verifyCircuit([sideOf(first), sideOf(second)], {
      ...proofSettings(options),
      ...settingsOf(options, []),
      match: choice(options.match, ['name', 'order']),
      model: choice(options.model, jobs.MODELS),
    });
    return { ...summary, warnings: diagnostics.map(publicDiagnostic) };
  });
}

/** Proves that two designs give the same outputs in every cycle, or finds a run in which they differ. */
export function verify(first: Design, second: Design, options: VerifyOptions = {}): Verification {
  return guarded(() => {
    const { match, resetInput } = options;
    const sideOf = (design: Design) => inputOf(design).logic ?? sourceOf(design);
    const ofImages: source.Diagnostic[] = [];
    const result = jobs.verify([sideOf(first), sideOf(second)], {
      ...proofSettings(options),
      ...settingsOf(options, ofImages),
      match: choice(match, ['name', 'order']),
      resetInput: resetInput && { name: resetInput.name, level: +!resetInput.activeLow },
    });
    return {
      ...jobs.verifySummary(result),
      warnings: [...ofImages, ...result.diagnostics].map(publicDiagnostic),
      waveform: () => (result.verdict === 'refuted' ? result.evidence.vcd() : undefined),
    };
  });
}

/** Proves properties of a design, or with none that it is consistent; or counts its states. */
export function prove(design: Design, options: ProveOptions = {}): Proofs {
  return guarded(() => {
    const result = jobs.prove(loadedOf(design), inputOf(design).imported, {
      ...proofSettings(options),
      assert: textsOf(options.assert),
      never: textsOf(options.never),
      assume: textsOf(options.assume),
      ctl: textsOf(options.ctl),
      fair: textsOf(options.fair),
      reach: options.reach,
    });
    return {
      ...jobs.proveSummary(result),
      diagnostics: result.diagnostics.map(publicDiagnostic),
      waveform: (claim) => result.claims[claim]?.evidence?.vcd(),
    };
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
