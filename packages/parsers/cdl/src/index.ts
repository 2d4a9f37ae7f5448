export { looksLikeCdl, readCdl } from './deck.ts';
export { language } from './language.ts';
