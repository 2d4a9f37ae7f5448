export { AigSolver, withSolver } from './aig-solver.ts';
