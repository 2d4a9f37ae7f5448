export { looksLikeQudos, readQudos } from './deck.ts';
export { language } from './language.ts';
