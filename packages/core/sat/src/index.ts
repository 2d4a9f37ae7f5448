export { type Answer, AigSolver, withSolver } from './aig-solver.ts';
