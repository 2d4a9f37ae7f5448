export { type MappingOptions, mapToCells } from './map.ts';
export { type Timing, timingOf } from './timing/timing.ts';
