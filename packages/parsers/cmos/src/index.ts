export { looksLikeCmos, readCmos } from './deck.ts';
export { language } from './language.ts';
