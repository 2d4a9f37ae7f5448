/** The public library: whole jobs on data in memory. docs/library.md describes it. */
import { byteSlices, type Words } from '@decksmith/format-trace';
import type * as source from '@decksmith/source';
import { cleanText } from '@decksmith/source';
import {
  bytesOf,
  choice,
  EFFORTS,
  fileOf,
  logicSettings,
  mappingSettings,
  optimizeSettings,
  PAIR_ORDERS,
  proofSettings,
  RESETS,
  settingsOf,
  textsOf,
} from './arguments.ts';
import { designOf, inputOf, loadedOf, sourceOf } from './designs.ts';
import { guarded, publicDiagnostic } from './errors.ts';
import * as jobs from './internal.ts';
import { simulatorOf, tracesOf } from './traces.ts';
import type {
  CircuitModel,
  CircuitOptions,
  CircuitVerification,
  ConvertOptions,
  Design,
  Dump,
  MinimizedLogic,
  MinimizeOptions,
  Netlist,
  OptimizedLogic,
  OptimizeOptions,
  PassListOptions,
  PassResult,
  PlaOptions,
  PlaProgram,
  Proofs,
  ProveOptions,
  ReadOptions,
  Reset,
  Rom,
  SimulateOptions,
  Simulator,
  SimulatorOptions,
  Source,
  SynthesizeOptions,
  TextFormat,
  Trace,
  Verification,
  VerifyOptions,
  WriteOptions,
} from './types.ts';

export { DecksmithError } from './errors.ts';
export type * from './types.ts';

/** Reads a deck, a table, a fuse file, a netlist or a saved file. */
export function readDesign(deck: Source | Dump, options: ReadOptions = {}): Design {
  return guarded(() => designOf(deck, options, guarded));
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
    const [file, bytes] = [fileOf(table, options.charset, false), bytesOf(table)];
    const from = choice(options.from, jobs.LOGIC_FORMATS);
    const shown = bytes ? jobs.formatsShownBy(file, { languages: [] }) : [jobs.logicFormatOf(cleanText(file)) ?? 'pla'];
    const expected = from ?? jobs.LOGIC_FORMATS.find((format) => format === shown[0]) ?? 'dump';
    const logic = jobs.readTable(file, bytes, expected, { ...logicSettings(options), from });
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
  return guarded(() => tracesOf(design, options));
}

/** A simulator for a program to step. It agrees with `simulate` on a stimulus, and ignores the deck's own cards. */
export function createSimulator(design: Design, options: SimulatorOptions = {}): Simulator {
  return guarded(() => simulatorOf(design, options));
}

/** Optimizes the design as ANDs and inverters, and checks the result against it. */
export function optimize(design: Design, options: OptimizeOptions = {}): OptimizedLogic {
  return guarded(() => {
    const { registry } = inputOf(design);
    const result = jobs.optimize(sourceOf(design), { ...optimizeSettings(options), registry });
    const write = (format: string) =>
      guarded(() => jobs.writerFor({ format }, ['network'], registry).write(result.result, {}));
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
    const [{ registry }, { modular, seed }] = [inputOf(design), options];
    const result = jobs.synthesize(sourceOf(design), { ...mappingSettings(options), modular, registry });
    const write = (format: string, models?: WriteOptions) =>
      guarded(() => jobs.writeNetlist(jobs.writerFor({ format }, jobs.VIEWS.netlist, registry), result, models));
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

/** Runs any list of passes, with those that lead from one form to the next between them, and checks the result. */
export function runPasses(
  design: Design,
  passes: NonNullable<PassListOptions['passes']>,
  options: Omit<SynthesizeOptions, 'passes' | 'modular'> = {},
): PassResult {
  return guarded(() => {
    const { registry } = inputOf(design);
    const settings = { ...mappingSettings({ ...options, passes }), registry };
    const run = jobs.runPasses(sourceOf(design), settings);
    const write = (format: string, models?: WriteOptions) =>
      guarded(() => {
        const writer = jobs.writerFor({ format }, jobs.VIEWS[run.circuit.form], registry);
        return jobs.writeCircuit(writer, run.circuit, { ...models, reset: settings.reset });
      });
    const warnings = run.diagnostics.map(publicDiagnostic);
    // The user may change the data, and must not change the design or what is written with it.
    return { ...jobs.runSummary(run), data: jobs.copyOf(run.circuit.data), warnings, write } as PassResult;
  });
}

/** The design in any format that `decksmith convert` writes, with nothing optimized. `saved` gives it whole, as JSON. */
export function convert(
  design: Design,
  format: TextFormat | 'listing' | 'pla' | 'cupl' | 'jedec',
  options?: ConvertOptions,
): string;
export function convert(design: Design, format: 'aiger', options?: ConvertOptions): Uint8Array;
export function convert(design: Design, format: string, options?: ConvertOptions): string | Uint8Array;
export function convert(design: Design, format: string, options: ConvertOptions = {}): string | Uint8Array {
  return guarded(() => {
    const { input, loaded, registry } = inputOf(design);
    const settings = { reset: choice(options.reset, RESETS), pairOrder: choice(options.pairOrder, PAIR_ORDERS) };
    return jobs.converterOf(input, loaded, settings)(jobs.targetOf(input, { format }, registry));
  });
}

/** Partitions the design's logic into arrays, and checks the program against it. */
export function generatePla(design: Design, options: PlaOptions = {}): PlaProgram {
  return guarded(() => {
    const { logic } = inputOf(design);
    const { limits, device, split, maxArrays, check, seed, pins } = options;
    const settings: jobs.PlaJobOptions = {
      registry: inputOf(design).registry,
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
