export { type AhplOptions, readAhpl } from './deck.ts';
export { looksLikeAhpl } from './outline.ts';
export { language } from './language.ts';
