/** How the command finds, reads and writes files, for the bundlers' plug-in, which must do the same. */
export { writeDeclarations } from './declarations.ts';
export { includer } from './included.ts';
export { Inputs } from './inputs.ts';
export { Outputs } from './outputs.ts';
export { version } from './version.ts';
