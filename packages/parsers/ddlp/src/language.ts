import { readDeckCleaned, readScanned } from '@decksmith/parser-kit';
import type { Language } from '@decksmith/plugin';
import { CONVENTIONS } from './conventions.ts';
import { looksLikeDdlp } from './lexer.ts';
import { readDdlp } from './deck.ts';
import { spelling } from './spelling.ts';

export const language: Language = {
  name: 'ddlp',
  extensions: ['.ddlp'],
  recognizes: looksLikeDdlp,
  takes: ['stackDepth'],
  read: (file, options) =>
    readDeckCleaned(file, options, CONVENTIONS, (copy, given) => readScanned(copy, given, spelling(), readDdlp)),
};
