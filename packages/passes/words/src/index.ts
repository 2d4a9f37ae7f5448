export { shareOperators } from './sharing/share.ts';
export type { Encoding } from './states/codes.ts';
export { recodeStates } from './states/recode.ts';
