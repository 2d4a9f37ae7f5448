export { minimize } from './minimize.ts';
