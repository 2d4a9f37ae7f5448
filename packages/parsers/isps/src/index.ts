export { type IspsOptions, looksLikeIsps, readIsps } from './deck.ts';
