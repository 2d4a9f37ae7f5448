export type { Drawing, Sheet } from './index.ts';
export { drawArrays, drawPinouts, drawSchematic, drawStates, drawStateTable, drawWaves } from './index.ts';
