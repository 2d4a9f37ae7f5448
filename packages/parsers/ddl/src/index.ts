export { readCommands } from './commands/read.ts';
export { readDeck } from './deck.ts';
export { language } from './language.ts';
