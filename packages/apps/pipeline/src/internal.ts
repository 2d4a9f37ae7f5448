/** The jobs as the command uses them. Nothing here is promised to users of the library. */
export { type Checked, checkResult } from './jobs/check.ts';
export { type ConsoleOptions, typed } from './jobs/console.ts';
export { ROM_FORMATS, type RomFormat, romOf, writeRom } from './jobs/rom.ts';
export { convert, convertToHol, gatesOf } from './jobs/convert.ts';
export { imageSettings, toDebug } from './jobs/debug.ts';
export { checkIfBuilt } from './jobs/hardware.ts';
export { type GivenImage, withFormat } from './jobs/images.ts';
export { listEquations } from './jobs/equations.ts';
export { type Input, inputFormatsOf, readInput } from './jobs/read.ts';
export { BUILT_IN, Registry } from './jobs/registry.ts';
export { load, type Loaded, type LoadOptions, withOptions } from './jobs/load.ts';
export { convertLogic, listLogic, logicAsDeck } from './jobs/logic-forms.ts';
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
export { type OptimizeJobOptions, refuseDeckOptions } from './jobs/synth/options.ts';
export { type Synthesis, synthesize } from './jobs/synth/synthesize.ts';
export { testBench } from './jobs/synth/test-bench.ts';
export {
  BUFFERED_FORMATS,
  NETLIST_FORMATS,
  type NetlistFormatName,
  NETWORK_FORMATS,
  type NetworkFormatName,
} from './jobs/synth/writers.ts';
export { inputFormatOf } from './jobs/input-format.ts';
export { IMPORT_FORMATS, type ImportFormat } from '@decksmith/format-import';
export { netlistSummary, optimizeSummary, plaSummary } from './summary.ts';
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
