export { Drive, Warnings } from './drive.ts';
export { evaluator } from './evaluate.ts';
export type { Engine, Machine, Plan, Snapshot, Watcher } from './machine.ts';
export { type Shown, tooDeep, tooLong } from './routine.ts';
export { ScheduledRun } from './schedule.ts';
export { runScript, type ScriptOptions } from './script.ts';
export { Simulator } from './simulator.ts';
export { planOf, runStimulus, type StimulusOptions } from './stimulus.ts';
export { Undecided } from './undecided.ts';
