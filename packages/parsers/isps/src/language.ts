import { readDeckCleaned, readScanned } from '@decksmith/parser-kit';
import type { Language } from '@decksmith/plugin';
import { CONVENTIONS } from './conventions.ts';
import { looksLikeIsps, readIsps } from './deck.ts';
import { spelling } from './spelling.ts';

export const language: Language = {
  name: 'isps',
  extensions: ['.isp', '.isps'],
  recognizes: looksLikeIsps,
  takes: ['start'],
  read: (file, options) =>
    readDeckCleaned(file, options, CONVENTIONS, (copy, given) => readScanned(copy, given, spelling(), readIsps)),
};
