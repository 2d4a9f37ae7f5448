// Loads the source once in each worker, outside the suites' sandboxes. Otherwise every suite would load it again, and
// V8 would optimize it again, which takes longer than most tests. A suite that mocks a module needs its own copy, and
// says `@jest-environment node` in its first comment.
const { readFileSync } = require('node:fs');
const { transformSync } = require('@swc/core');
const { TestEnvironment } = require('jest-environment-node');
const { OPTIONS, PLAIN_EXPORTS } = require('./jest-modules.cjs');

require.extensions['.ts'] = (module, filename) => {
  const options = { ...OPTIONS, filename, swcrc: false, jsc: { ...OPTIONS.jsc, parser: { syntax: 'typescript' } } };
  module._compile(transformSync(readFileSync(filename, 'utf8'), options).code + PLAIN_EXPORTS, filename);
};

/** Matchers and `instanceof` compare constructors, so both sides need the same ones. */
const CONSTRUCTORS =
  'Map Set Promise Error Int8Array Int16Array Int32Array Uint8Array Uint16Array Uint32Array Float64Array';

module.exports = class extends TestEnvironment {
  async setup() {
    await super.setup();
    for (const name of CONSTRUCTORS.split(' ')) this.global[name] = globalThis[name];
    this.global.requireShared = require;
  }
};
