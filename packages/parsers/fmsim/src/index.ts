export { looksLikeFmsim, readFmsim } from './deck.ts';
export { language } from './language.ts';
