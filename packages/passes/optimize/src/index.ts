export { type Choices, choicesOf, withoutChoices } from './choices.ts';
export { type Circuit, circuitOf, type Constraint, gateCount, sameInputs, tidy, withInputs } from './circuit.ts';
export { Dag, SINK } from './dag.ts';
export { foldForm, type FormLimits, Forms } from './window/forms.ts';
export { Window, type WindowSize } from './window/window.ts';
export type Goal = 'area' | 'delay';
