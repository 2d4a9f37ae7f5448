export { Code, type Label } from './code.ts';
export { type Callable, hasWebAssembly, type Instance, ModuleWriter } from './module.ts';
export * from './opcodes.ts';
