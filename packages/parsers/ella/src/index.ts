export { looksLikeElla, readElla } from './deck.ts';
