import { readDeckCleaned, readScanned } from '@decksmith/parser-kit';
import type { Language } from '@decksmith/plugin';
import { CONVENTIONS } from './conventions.ts';
import { readAhpl } from './deck.ts';
import { looksLikeAhpl } from './outline.ts';
import { spelling } from './spelling.ts';

export const language: Language = {
  name: 'ahpl',
  extensions: ['.ahpl'],
  recognizes: looksLikeAhpl,
  read: (file, options) =>
    readDeckCleaned(file, options, CONVENTIONS, (copy, given) => readScanned(copy, given, spelling(), readAhpl)),
};
