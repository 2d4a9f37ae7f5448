import type { Language } from '@decksmith/plugin';
import { readDeck } from './deck.ts';

export const language: Language = { name: 'ddl', extensions: ['.ddl'], read: readDeck };
