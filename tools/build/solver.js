// CaDiCaL's WebAssembly as source, with the real names of its imports and exports. The loader that comes with it is
// asynchronous and reads a file, while our library does neither.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { inRoot } from './workspace.js';

export const solverPath = () =>
  createRequire(inRoot('packages/core/sat/package.json')).resolve('cadical-wasm/cadical.wasm');

/** By the name of the file. */
export function solverSources() {
  const path = solverPath();
  const loader = readFileSync(path.replace(/\.wasm$/, '.js'), 'utf8');
  const matches = (pattern) => [...loader.matchAll(pattern)];

  const imports = matches(/@export \*\/ ([\w$]+): _+(\w+)/g).map(([, short, name]) => [short, name]);
  const exports = [
    ...matches(/_ccadical_(\w+)"\] = wasmExports\["([\w$]+)"\]/g).map(([, name, short]) => [name, short]),
    ...matches(/Module\["_(malloc)"\] = wasmExports\["([\w$]+)"\]/g).map(([, name, short]) => [name, short]),
    ...matches(/wasmMemory = wasmExports\["([\w$]+)"\]/g).map(([, short]) => ['memory', short]),
    ...matches(/wasmExports\["([\w$]+)"\]\(\);/g).map(([, short]) => ['start', short]),
  ];
  const constant = (name, pairs) => `export const ${name} = ${JSON.stringify(Object.fromEntries(pairs))};\n`;

  return {
    'names.ts': constant('IMPORTS', imports) + constant('EXPORTS', exports),
    'code.ts': `const text = '${readFileSync(path, 'base64')}';
export function solverCode(): Uint8Array {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}
`,
  };
}
