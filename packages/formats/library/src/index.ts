export { cadatLibrary } from './cadat.ts';
export { readGenlib, writeGenlib } from './genlib.ts';
