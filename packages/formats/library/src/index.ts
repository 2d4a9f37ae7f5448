export { cadatLibrary } from './cadat.ts';
export { readGenlib } from './genlib.ts';
export { readLiberty } from './liberty/read.ts';
export { isLiberty, readLibrary } from './read.ts';
export { writeGenlib } from './write-genlib.ts';
