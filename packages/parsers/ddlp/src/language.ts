import { readDeckCleaned, readScanned } from '@decksmith/parser-kit';
import type { Language } from '@decksmith/plugin';
import { CONVENTIONS } from './conventions.ts';
import { looksLikeDescription } from './lexer.ts';
import { readDescription } from './read.ts';
import { spelling } from './spelling.ts';

export const language: Language = {
  name: 'ddlp',
  extensions: ['.ddlp'],
  recognizes: looksLikeDescription,
  takes: ['stackDepth'],
  read: (file, options) =>
    readDeckCleaned(file, options, CONVENTIONS, (copy, given) => readScanned(copy, given, spelling(), readDescription)),
};
