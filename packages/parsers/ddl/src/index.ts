export { readCommands } from './commands/read.ts';
export { type Deck, type DeckOptions, readDeck } from './deck.ts';
export type { Notation } from './notation.ts';
export { language } from './language.ts';
