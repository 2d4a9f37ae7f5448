export * from './aig.ts';
export * from './cover.ts';
export * from './library.ts';
export * from './netlist.ts';
export * from './network.ts';
export * from './pla.ts';
export * from './truth.ts';
