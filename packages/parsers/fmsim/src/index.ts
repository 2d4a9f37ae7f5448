export { looksLikeFmsim, readFmsim } from './deck.ts';
