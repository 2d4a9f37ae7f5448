export { type GraphSize, optimizeNetwork, type OptimizeOptions, sizeOf } from './optimize.ts';
export { type Effort, type Goal } from './scripts.ts';
export { reduceRegisters, type RegisterRoles } from './storage/reduce.ts';
export { withoutFlops } from './storage/substitute.ts';

// For mapping, which goes on optimizing among cells.
export type { Choices } from './choices.ts';
export {
  type Circuit,
  circuitOf,
  type Constraint,
  copyInto,
  gateCount,
  imageOf,
  inputsOf,
  sameInputs,
  sourceImages,
  tidy,
  withInputs,
} from './circuit.ts';
export { Dag, SINK } from './dag.ts';
export { labelsOf } from './labels.ts';
export { keepObserved } from './observed.ts';
export { Script } from './scripts.ts';
export { constraintsOf } from './storage/ranges.ts';
export { foldForm, type FormLimits, Forms } from './window/forms.ts';
export { Window, type WindowSize } from './window/window.ts';
