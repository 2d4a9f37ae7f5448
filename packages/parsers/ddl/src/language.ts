import { readDeckCleaned, readScanned } from '@decksmith/parser-kit';
import type { Language } from '@decksmith/plugin';
import { CONVENTIONS } from './conventions.ts';
import { readDeck } from './deck.ts';
import { spelling } from './spelling.ts';

export const language: Language = {
  name: 'ddl',
  extensions: ['.ddl'],
  read: (file, options) =>
    readDeckCleaned(file, options, CONVENTIONS, (copy, given) => readScanned(copy, given, spelling(), readDeck)),
};
