export { Cover, type TwoLevel } from '@decksmith/logic';
export { minimize, type MinimizeOptions } from './minimize.ts';
