export { cardsDriver, type Driver, scriptDriver, stimulusDriver } from './drivers.ts';
export type { Host, Subject } from './host.ts';
export { Session } from './session.ts';
