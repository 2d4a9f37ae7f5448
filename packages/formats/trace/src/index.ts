export { readMemoryImage } from './memory-image.ts';
export { readValue } from './numbers.ts';
export { readStimulus } from './stimulus.ts';
export { type TraceFormat, type TraceLayout, traceLines } from './trace.ts';
export { VcdWriter } from './vcd.ts';
