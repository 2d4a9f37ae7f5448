import type { Language } from '@decksmith/plugin';
import { looksLikeBolt, readBolt } from './deck.ts';

export const language: Language = { name: 'bolt', extensions: ['.bolt'], recognizes: looksLikeBolt, read: readBolt };
