import type { Language } from '@decksmith/plugin';
import { looksLikeQudos, readQudos } from './deck.ts';

export const language: Language = {
  name: 'qudos',
  extensions: ['.qudos'],
  recognizes: looksLikeQudos,
  read: readQudos,
};
