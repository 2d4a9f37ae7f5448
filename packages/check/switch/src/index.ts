export { choosePorts } from './open-ports.ts';
export { judge, type Judgement, type Specification } from './proof/judge.ts';
export { levelNames, type Model, MODELS } from './proof/relation.ts';
export { allowedRows } from './proof/rows.ts';
export type { Short } from './proof/short.ts';
export { SwitchSimulator } from './simulation/simulator.ts';
