export { looksLikeCmos, readCmos } from './deck.ts';
