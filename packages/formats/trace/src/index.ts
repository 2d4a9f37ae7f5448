export { findHeader } from './header.ts';
export { type Image, IMAGE_FORMATS, type ImageFormat, readMemoryImage } from './image/image.ts';
export { byteSlices, listWords, type Words, writeMemoryImage } from './image/write.ts';
export { readSymbol, readValue } from './numbers.ts';
export { readStimulus } from './stimulus.ts';
export { singleEvents, type TraceFormat, type TraceLayout, traceLines } from './trace.ts';
export { VcdWriter } from './vcd.ts';
