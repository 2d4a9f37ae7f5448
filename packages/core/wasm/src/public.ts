export { ModuleWriter } from './module.ts';
export { I32, I64, Op, Type } from './opcodes.ts';
