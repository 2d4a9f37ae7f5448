import type { Language } from '@decksmith/plugin';
import { readAhpl } from './deck.ts';
import { looksLikeAhpl } from './outline.ts';

export const language: Language = { name: 'ahpl', extensions: ['.ahpl'], recognizes: looksLikeAhpl, read: readAhpl };
