import type { Language } from '@decksmith/plugin';
import { looksLikeFmsim, readFmsim } from './deck.ts';

export const language: Language = {
  name: 'fmsim',
  extensions: ['.fmsim'],
  recognizes: looksLikeFmsim,
  takes: ['stackDepth', 'start'],
  read: readFmsim,
};
