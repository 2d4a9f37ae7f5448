import type { Language } from '@decksmith/plugin';
import { looksLikeElla, readElla } from './deck.ts';

export const language: Language = { name: 'ella', extensions: ['.ella'], recognizes: looksLikeElla, read: readElla };
