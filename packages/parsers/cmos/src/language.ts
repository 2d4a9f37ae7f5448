import { readDeckCleaned, readScanned } from '@decksmith/parser-kit';
import type { Language } from '@decksmith/plugin';
import { looksLikeCmos, readCmos } from './deck.ts';
import { spelling } from './spelling.ts';

export const language: Language = {
  name: 'cmos',
  extensions: ['.cmos'],
  recognizes: looksLikeCmos,
  read: (file, options) =>
    readDeckCleaned(file, options, {}, (copy, given) => readScanned(copy, given, spelling(), readCmos)),
};
