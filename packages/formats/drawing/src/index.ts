export { drawArrays } from './arrays/dots.ts';
export { drawPinouts } from './arrays/pinout.ts';
export type { Drawing, DrawOptions, SchematicOptions, Sheet, WaveOptions, WaveRow } from './drawing.ts';
export { drawSchematic } from './schematic/schematic.ts';
export { drawStates, drawStateTable } from './states/states.ts';
export { drawWaves } from './waves.ts';
