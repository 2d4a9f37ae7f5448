import { Random } from '@decksmith/source';
import fc from 'fast-check';
import { Aig, BLOCK, lanesOf, WideSimulator } from '../src/index.ts';

/** Inputs may come after gates, and the roots may be inputs or constants, or leave gates unused. */
function graphOf(random, size) {
  const aig = new Aig();
  const literal = () => Math.max(0, 2 * aig.size - 1 - random.below(random.chance(0.5) ? 12 : 2 * aig.size));
  for (let step = 0; step < size; step++) {
    if (step < 3 || random.chance(0.1)) aig.addInput();
    else aig[random.pick(['and', 'or', 'xor'])](literal(), literal());
  }
  return { aig, roots: Array.from({ length: 1 + random.below(20) }, literal) };
}

test('vectors and plain words give the same patterns, and what Aig.simulate gives for them', () => {
  // They are used again for each graph, as the check of a table uses its own.
  const [vectors, plain] = [new WideSimulator(), new WideSimulator()];
  fc.assert(
    fc.property(fc.nat(), fc.nat(1500), (seed, size) => {
      const { aig, roots } = graphOf(new Random(seed), size);
      const inputs = Array.from({ length: aig.size }, (_, node) => node).filter((node) => node && !aig.isAnd(node));
      const [first, second] = [vectors, plain].map((simulator) => {
        const random = new Random(seed);
        simulator.load(aig, roots, simulator === vectors ? Infinity : 0);
        return Array.from({ length: 2 }, () => {
          simulator.scatter(random);
          simulator.simulate();
          return Array.from({ length: BLOCK }, (_, word) =>
            [inputs.map((node) => 2 * node), roots].map((list) => list.map((one) => simulator.lanesOf(one, word))),
          );
        }).flat();
      });
      expect(JSON.stringify(first)).toBe(JSON.stringify(second));
      for (const [given, found] of first) {
        const values = new Int32Array(aig.size);
        inputs.forEach((node, at) => (values[node] = given[at]));
        aig.simulate(values);
        expect(found).toEqual(roots.map((root) => lanesOf(values, root)));
      }
    }),
    { seed: 7, numRuns: 60 },
  );
  expect([vectors.usesVectors, plain.usesVectors]).toEqual([true, false]);
});

test('of every four words, one is mostly 0 and one mostly 1', () => {
  const aig = new Aig();
  const inputs = Array.from({ length: 200 }, () => aig.addInput());
  const simulator = new WideSimulator();
  simulator.load(aig, [], Infinity);
  simulator.scatter(new Random(1));
  const eighths = Array.from({ length: BLOCK }, (_, word) => {
    const bits = inputs.map((input) => (simulator.lanesOf(input, word) >>> 0).toString(2)).join('');
    return Math.round((8 * bits.replaceAll('0', '').length) / (32 * inputs.length));
  });
  expect(eighths).toEqual(
    Array(BLOCK / 4)
      .fill([4, 1, 7, 4])
      .flat(),
  );
});
