export { checkAgainstSource, type CheckOptions, type CheckResult, type Mismatch } from './check.ts';
export type { Coverage, Tally } from './coverage.ts';
export { proveCover } from './covers.ts';
export { Hardware } from './hardware.ts';
export { comparePatterns } from './patterns.ts';
export { checkProcesses, type ProcessCheck } from './processes.ts';
export { recordDesign, recordNetwork } from './record.ts';
export { checkAgainstTable } from './tables.ts';
export { portFault, replayAtPorts } from './ports.ts';
