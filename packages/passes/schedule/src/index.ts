export { flatten } from './flatten.ts';
export { type Exit, type Flow, type FlowNode, mapSuccessors, successorsOf } from './flow.ts';
export { type ScheduleOptions, scheduleProcesses } from './schedule.ts';
