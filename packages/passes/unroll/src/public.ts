export { type UnrollOptions, unrollRoutines } from './unroll.ts';
