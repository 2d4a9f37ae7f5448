/** The types of the public library. These files import only each other, so that they can ship as they are. */
export type * from './types/proof.ts';
export type * from './types/reading.ts';
export type * from './types/simulation.ts';
export type * from './types/synthesis.ts';
export type * from './types/tables.ts';
