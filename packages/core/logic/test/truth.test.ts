import fc from 'fast-check';
import { dependsOn, flipVariable, swapVariables } from '../src/index.ts';

const ROWS = Array.from({ length: 64 }, (_, row) => row);
const bitsOf = (table) => ROWS.map((row) => (table[row >> 5] >> row) & 1);
const tables = fc.int32Array({ minLength: 2, maxLength: 2 });

test('flipping a variable, and depending on it', () => {
  const property = fc.property(tables, fc.nat(5), (table, variable) => {
    const before = bitsOf(table);
    const expected = ROWS.map((row) => before[row ^ (1 << variable)]);
    flipVariable(table, 0, variable);
    expect(bitsOf(table)).toEqual(expected);
    expect(dependsOn(table, 0, variable)).toBe(expected.join() !== before.join());
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('exchanging two variables', () => {
  const property = fc.property(
    tables,
    fc.subarray([0, 1, 2, 3, 4, 5], { minLength: 2, maxLength: 2 }),
    (table, [a, b]) => {
      const before = bitsOf(table);
      swapVariables(table, 0, a, b);
      expect(bitsOf(table)).toEqual(
        ROWS.map((row) => before[((row >> a) ^ (row >> b)) & 1 ? row ^ (1 << a) ^ (1 << b) : row]),
      );
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});
