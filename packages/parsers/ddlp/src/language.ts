import type { Language } from '@decksmith/plugin';
import { looksLikeDescription } from './lexer.ts';
import { readDescription } from './read.ts';

export const language: Language = {
  name: 'ddlp',
  extensions: ['.ddlp'],
  recognizes: looksLikeDescription,
  takes: ['stackDepth'],
  read: readDescription,
};
