import type { Language } from '@decksmith/plugin';
import { looksLikeCdl, readCdl } from './deck.ts';

export const language: Language = { name: 'cdl', extensions: ['.cdl'], recognizes: looksLikeCdl, read: readCdl };
