import { readDeckCleaned, readScanned } from '@decksmith/parser-kit';
import type { Language } from '@decksmith/plugin';
import { CONVENTIONS } from './conventions.ts';
import { looksLikeFmsim, readFmsim } from './deck.ts';
import { spelling } from './spelling.ts';

export const language: Language = {
  name: 'fmsim',
  extensions: ['.fmsim'],
  recognizes: looksLikeFmsim,
  takes: ['stackDepth', 'start'],
  read: (file, options) =>
    readDeckCleaned(file, options, CONVENTIONS, (copy, given) => readScanned(copy, given, spelling(), readFmsim)),
};
