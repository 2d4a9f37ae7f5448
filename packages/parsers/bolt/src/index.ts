export { looksLikeBolt, readBolt } from './deck.ts';
