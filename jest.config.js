export default {
  roots: ['<rootDir>/packages', '<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  testTimeout: 120_000,
  maxWorkers: '100%',
  globalSetup: '<rootDir>/test/support/set-up.ts',
  // A global takes thirty times as long to reach from a test's sandbox, unless it is passed to each module.
  sandboxInjectedGlobals: 'Math Infinity Number BigInt Array Map Set Int32Array Uint8Array Float64Array'.split(' '),
  transform: {
    '\\.ts$': ['@swc/jest', { jsc: { target: 'es2022' }, module: { type: 'commonjs' } }],
  },
};
