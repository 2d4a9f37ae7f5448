export { type Estimate, estimate } from './estimate.ts';
