export { type ScheduleOptions, scheduleProcesses } from './schedule.ts';
