import type { Spelling } from '@decksmith/parser-kit';
import { WORDS } from './fujitsu/tags.ts';
import { KINDS } from './tags.ts';

export const spelling = (): Spelling => ({
  keywords: [...KINDS, ...KINDS.map((kind) => `END${kind}`), ...Object.values(WORDS), 'CO', 'END', 'DDLTRN DDLSIM EOJ'],
  arrows: ['<-', '->', '←', '→', '='],
  terminators: ['.', ',', ':'],
  comments: /(?<=<CO>)[^.<]*|\/\*[^]*?(?:\*\/|$)/gi,
});
