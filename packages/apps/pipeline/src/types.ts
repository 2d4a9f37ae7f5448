/** The types of the public library. */
export type * from './types/passes.ts';
export type * from './types/proof.ts';
export type * from './types/reading.ts';
export type * from './types/simulation.ts';
export type * from './types/synthesis.ts';
export type * from './types/tables.ts';
