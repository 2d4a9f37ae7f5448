export { compile, quickerEngine } from './engine.ts';
export { estimate } from './estimate.ts';
export { hasWebAssembly as canCompile } from '@decksmith/wasm';
