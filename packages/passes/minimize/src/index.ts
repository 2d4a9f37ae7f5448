export { joined, onlyOutputs, shareProducts } from './cubes/merge.ts';
export { minimizeEquations } from './equations/minimize-equations.ts';
export { minimize, type MinimizeOptions } from './minimize.ts';
export { type Flip, minimizePhased, MOST_COMPLEMENT, type Phased } from './phases.ts';
export type { Effort } from './plans.ts';
export { assignStates, type Encoding } from './states/assign.ts';
export { compact } from './problem.ts';
export * from './sums.ts';
export { Work } from './work.ts';
