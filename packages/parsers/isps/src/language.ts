import type { Language } from '@decksmith/plugin';
import { looksLikeIsps, readIsps } from './deck.ts';

export const language: Language = {
  name: 'isps',
  extensions: ['.isp', '.isps'],
  recognizes: looksLikeIsps,
  takes: ['start'],
  read: readIsps,
};
