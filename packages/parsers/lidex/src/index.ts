export { readLidex } from './deck.ts';
export { looksLikeLidex } from './lexer.ts';
export { language } from './language.ts';
