export { type IspsOptions, looksLikeIsps, readIsps } from './deck.ts';
export { language } from './language.ts';
