import { readDeckCleaned, readScanned } from '@decksmith/parser-kit';
import type { Language } from '@decksmith/plugin';
import { CONVENTIONS } from './conventions.ts';
import { looksLikeElla, readElla } from './deck.ts';
import { spelling } from './spelling.ts';

export const language: Language = {
  name: 'ella',
  extensions: ['.ella'],
  recognizes: looksLikeElla,
  read: (file, options) =>
    readDeckCleaned(file, options, CONVENTIONS, (copy, given) => readScanned(copy, given, spelling(), readElla)),
};
