export { looksLikeDescription } from './lexer.ts';
export { type DescriptionOptions, readDescription } from './read.ts';
export { language } from './language.ts';
