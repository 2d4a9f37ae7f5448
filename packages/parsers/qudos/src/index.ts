export { looksLikeQudos, readQudos } from './deck.ts';
