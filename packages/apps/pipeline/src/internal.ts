/** The jobs as the command uses them. Nothing here is promised to users of the library. */
export { type Checked, checkResult } from './jobs/check.ts';
export { type ConsoleOptions, typed } from './jobs/console.ts';
export { ROM_FORMATS, type RomFormat, romOf, writeRom } from './jobs/rom.ts';
export { convert, converterOf, convertToHol, targetOf } from './jobs/convert.ts';
export { imageSettings, toDebug } from './jobs/debug.ts';
export { checkIfBuilt } from './jobs/hardware.ts';
export { type GivenImage, withFormat } from './jobs/images.ts';
export { listEquations } from './jobs/equations.ts';
export { type Input, inputFormatsOf, nameOf, readInput, readTable } from './jobs/read.ts';
export { BUILT_IN, Registry } from './jobs/registry.ts';
export { load, type Loaded, type LoadOptions, withOptions } from './jobs/load.ts';
export { listLogic, logicAsDeck } from './jobs/logic-forms.ts';
export { exactVerdict, MINIMIZED_FORMATS, type MinimizeJobOptions, minimizeLogic } from './jobs/minimize.ts';
export { plaFromDeck } from './jobs/pla/from-deck.ts';
export { plaFromLogic } from './jobs/pla/from-logic.ts';
export type { PlaJob } from './jobs/pla/job.ts';
export type { PlaJobOptions } from './jobs/pla/options.ts';
export {
  type Logic,
  LOGIC_FORMATS,
  type LogicFormat,
  logicFormatOf,
  type LogicOptions,
  readLogic,
} from './jobs/read-logic.ts';
export { type EngineName, SIMULATION_ENGINES } from './jobs/engines.ts';
export { checkCommands, simulate, type Simulation } from './jobs/simulate.ts';
export { type Imported, isImportFormat, netlistAsDeck, readNetlist } from './jobs/read-netlist.ts';
export { type Optimization, optimize } from './jobs/synth/optimize.ts';
export { type OptimizeJobOptions, refuseDeckOptions, type SynthesisJobOptions } from './jobs/synth/options.ts';
export { type Synthesis, synthesize } from './jobs/synth/synthesize.ts';
export { testBench } from './jobs/synth/test-bench.ts';
export { VIEWS, type Wanted, writeCircuit, writeNetlist, writerFor } from './jobs/write.ts';
export { needsBuffers } from './jobs/writers.ts';
export type { Trail } from './jobs/passes/check-steps.ts';
export { formOf, type PassRun, planOf, runPasses } from './jobs/passes/run.ts';
export { copyOf } from './jobs/plugins/copy.ts';
export { failureOf } from './jobs/plugins/guards.ts';
export { requirePlugin } from './jobs/plugins/shapes.ts';
export { formatNamedBy, inputFormatOf } from './jobs/input-format.ts';
export { formatsShownBy, readRecognized } from './jobs/recognize.ts';
export { IMPORT_FORMATS, type ImportFormat } from '@decksmith/format-import';
export { netlistSummary, optimizeSummary, plaSummary, runSummary } from './summary.ts';
export { isLiberty } from '@decksmith/format-library';
export { LIMITS, type ProofOptions } from './jobs/proof/effort.ts';
export { checkOneCycle } from './jobs/proof/faults.ts';
export { type Claim, type Proofs, PropertyError, prove, type ProveJobOptions } from './jobs/proof/prove.ts';
export { proveSummary, verifySummary } from './jobs/proof/summary.ts';
export { type Evidence, cellsOf, stimulusOf } from './jobs/proof/trace.ts';
export { type Verification, verify, type VerifyJobOptions } from './jobs/proof/verify.ts';
export { ENGINES, type Method } from '@decksmith/proof';
export { listRelation } from './jobs/switch/circuit.ts';
export { withPortsChosen } from './jobs/switch/designs.ts';
export { type CircuitJobOptions, circuitSideOf, verifyCircuit } from './jobs/switch/verify.ts';
export { type Model, MODELS } from '@decksmith/switch';
export type { ProcessCheck } from '@decksmith/verify';
export { builtSourceOf, hardwareOf, plainDesignOf } from './jobs/hardware.ts';
export { partitionOptions } from './jobs/pla/options.ts';
export { cellLibraryOf } from './jobs/read-netlist.ts';
export { DECLARATIONS_MARK, declarationsOf, declarationsPathOf } from './jobs/declarations.ts';
export { inputOf, loadedOf } from './designs.ts';
export { guarded } from './errors.ts';
export { Stepper } from './stepper.ts';
export { givenInputs } from './traces.ts';
