export { Code, type Label } from './code.ts';
export { type Callable, hasVectors, hasWebAssembly, type Instance, ModuleWriter, StartFailure } from './module.ts';
export * from './opcodes.ts';
