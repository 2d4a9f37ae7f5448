import { createRequire } from 'node:module';

/** Loads one of Node's modules only when it is needed, since most commands have no use for it. */
export const builtin = <Module>(name: string): Module => createRequire(process.execPath)(name) as Module;
