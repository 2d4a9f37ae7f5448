import { readDeckCleaned, readScanned } from '@decksmith/parser-kit';
import type { Language } from '@decksmith/plugin';
import { CONVENTIONS } from './conventions.ts';
import { looksLikeQudos, readQudos } from './deck.ts';
import { spelling } from './spelling.ts';

export const language: Language = {
  name: 'qudos',
  extensions: ['.qudos'],
  recognizes: looksLikeQudos,
  read: (file, options) =>
    readDeckCleaned(file, options, CONVENTIONS, (copy, given) => readScanned(copy, given, spelling(), readQudos)),
};
