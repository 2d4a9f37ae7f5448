// Compiles our TypeScript for our own tests.
const { createHash } = require('node:crypto');
const { createTransformer } = require('@swc/jest');
const { isShared, OPTIONS, PLAIN_EXPORTS } = require('./jest-modules.cjs');

const swc = createTransformer(OPTIONS);

// It stays on the first line, so that the source map holds.
const FROM_WORKER = 'if (globalThis.requireShared) return void (module.exports = requireShared(__filename));';

module.exports = {
  canInstrument: swc.canInstrument,
  getCacheKey: (...args) =>
    createHash('sha256')
      .update(swc.getCacheKey(...args) + PLAIN_EXPORTS + FROM_WORKER)
      .digest('hex'),
  process(source, path, ...rest) {
    const result = swc.process(source, path, ...rest);
    const code = isShared(path) ? result.code.replace(/^("use strict";)?/, `$&${FROM_WORKER}`) : result.code;
    return { ...result, code: code + PLAIN_EXPORTS };
  },
};
