// How the tests load the source.
const OPTIONS = { jsc: { target: 'es2022' }, module: { type: 'commonjs' } };

// swc makes each export a getter, and each index adds another, which slows hot loops by a third. No module of ours
// assigns to an export, so their values can stand in. Within a cycle of imports a getter may throw; then they stay.
const PLAIN_EXPORTS = `
try {
  if (exports.__esModule && module.exports === exports)
    module.exports = Object.defineProperty(Object.fromEntries(Object.entries(exports)), '__esModule', { value: true });
} catch {}
`;

const isShared = (path) =>
  /[\\/](?:packages[\\/][^\\/]+[\\/][^\\/]+[\\/]src|tools[\\/](?:decks|tables|fuzz))[\\/]/.test(path);

module.exports = { isShared, OPTIONS, PLAIN_EXPORTS };
