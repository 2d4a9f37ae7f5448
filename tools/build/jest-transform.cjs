// Compiles our TypeScript for our own tests.
const { createHash } = require('node:crypto');
const { createTransformer } = require('@swc/jest');

const swc = createTransformer({ jsc: { target: 'es2022' }, module: { type: 'commonjs' } });

// swc makes each export a getter, and each index adds another, which slows hot loops by a third. No module of ours
// assigns to an export, so their values can stand in. Within a cycle of imports a getter may throw; then they stay.
const PLAIN_EXPORTS = `
try {
  if (exports.__esModule && module.exports === exports)
    module.exports = Object.defineProperty(Object.fromEntries(Object.entries(exports)), '__esModule', { value: true });
} catch {}
`;

module.exports = {
  canInstrument: swc.canInstrument,
  getCacheKey: (...args) =>
    createHash('sha256')
      .update(swc.getCacheKey(...args) + PLAIN_EXPORTS)
      .digest('hex'),
  process(...args) {
    const result = swc.process(...args);
    return { ...result, code: result.code + PLAIN_EXPORTS };
  },
};
