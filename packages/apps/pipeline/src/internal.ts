/** The jobs as the command uses them. Nothing here is promised to users of the library. */
export { type Checked, checkResult } from './jobs/check.ts';
export { convert } from './jobs/convert.ts';
export { listEquations } from './jobs/equations.ts';
export { load, type Loaded, type LoadOptions } from './jobs/load.ts';
export { generatePla, type PlaJob } from './jobs/pla.ts';
export { checkCommands, simulate, type Simulation } from './jobs/simulate.ts';
export { NETLIST_FORMATS, type NetlistFormatName, type Synthesis, synthesize } from './jobs/synthesize.ts';
export { netlistSummary, plaSummary } from './summary.ts';
