export default {
  roots: ['<rootDir>/packages', '<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  testTimeout: 120_000,
  maxWorkers: '100%',
  testEnvironment: '<rootDir>/tools/build/jest-environment.cjs',
  testSequencer: '<rootDir>/tools/build/jest-order.cjs',
  // `pnpm pack` leaves a second package.json of the same name there.
  modulePathIgnorePatterns: ['<rootDir>/packages/[^/]+/[^/]+/dist/'],
  // On two busy cores, a worker may need more than the usual half second to free its heap.
  workerGracefulExitTimeout: 10_000,
  globalSetup: '<rootDir>/test/support/set-up.ts',
  // A global takes thirty times as long to reach from a test's sandbox, unless it is passed to each module.
  sandboxInjectedGlobals: [
    ...'Math Infinity Number BigInt Boolean String Symbol Object Array Map Set WeakMap'.split(' '),
    ...'Int8Array Int16Array Int32Array Uint8Array Uint16Array Uint32Array Float32Array Float64Array'.split(' '),
  ],
  transform: {
    '\\.ts$': '<rootDir>/tools/build/jest-transform.cjs',
  },
};
