export { looksLikeElla, readElla } from './deck.ts';
export { language } from './language.ts';
