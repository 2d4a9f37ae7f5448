import type { Language } from '@decksmith/plugin';
import { looksLikeCmos, readCmos } from './deck.ts';

export const language: Language = { name: 'cmos', extensions: ['.cmos'], recognizes: looksLikeCmos, read: readCmos };
