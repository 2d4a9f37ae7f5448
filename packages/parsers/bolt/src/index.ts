export { looksLikeBolt, readBolt } from './deck.ts';
export { language } from './language.ts';
