import { readDeckCleaned, readScanned } from '@decksmith/parser-kit';
import type { Language } from '@decksmith/plugin';
import { CONVENTIONS } from './conventions.ts';
import { readLidex } from './deck.ts';
import { looksLikeLidex } from './lexer.ts';
import { spelling } from './spelling.ts';

export const language: Language = {
  name: 'lidex',
  extensions: ['.lidex'],
  recognizes: looksLikeLidex,
  read: (file, options) =>
    readDeckCleaned(file, options, CONVENTIONS, (copy, given) => readScanned(copy, given, spelling(), readLidex)),
};
