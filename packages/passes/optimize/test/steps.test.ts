/** Each step keeps the truth tables of random graphs, wherever the constraints allow their inputs to be. */
import { Random } from '@decksmith/source';
import { allPoints, randomGraph, tablesOf } from '../../../core/sat/test/graphs.ts';
import { balance } from '../src/balance.ts';
import { choicesOf } from '../src/choices.ts';
import { depthOf, gateCount, tidy } from '../src/circuit.ts';
import { hasten } from '../src/delay/hasten.ts';
import { shortenChains } from '../src/delay/prefix.ts';
import { refactor } from '../src/refactor.ts';
import { resubstitute } from '../src/resubstitute.ts';
import { rewrite } from '../src/rewrite/rewrite.ts';
import { Script } from '../src/scripts.ts';
import { sweep } from '../src/sweep.ts';

function randomCase(seed) {
  const random = new Random(seed);
  const inputs = 2 + random.below(11);
  const { aig, literals } = randomGraph(inputs, 4 + random.below(70), random);
  const others = Array.from({ length: random.below(8) }, () => random.pick([0, ...literals]) ^ random.below(2));
  const circuit = tidy({ aig, inputs, roots: [...literals.slice(-2), ...others] });

  const free = random.shuffled(Array.from({ length: inputs }, (_, at) => at + 1));
  const constraints = [];
  while (seed & 1 && free.length > 1 && constraints.length < 2) {
    const nodes = free.splice(0, 2 + random.below(3));
    constraints.push({ nodes, values: Array.from({ length: 1 + random.below(5) }, () => random.bits(nodes.length)) });
  }
  const tableOf = tablesOf(aig, inputs);
  const pointsOf = (nodes, value) =>
    nodes.reduce((all, node, bit) => all & tableOf(2 * node + 1 - Number((value >> BigInt(bit)) & 1n)), -1n);
  const care = constraints.reduce(
    (all, { nodes, values }) => all & values.reduce((any, value) => any | pointsOf(nodes, value), 0n),
    allPoints(inputs),
  );
  const functionsOf = ({ aig, roots }) => roots.map(tablesOf(aig, inputs)).map((table) => table & care);
  return { circuit, constraints, random, functionsOf };
}

const seeds = (count) => Array.from({ length: count }, (_, at) => at + 1);
const windowOf = (random) => ({
  leaves: 4 + random.below(9),
  above: random.below(7),
  divisors: 80,
  literals: 4,
  breadth: 3,
});

test.each([
  ['rewriting', (circuit, options) => rewrite(circuit, options, 24)],
  ['refactoring', (circuit, options) => refactor(circuit, { leaves: 10, above: 0, divisors: 0 }, options)],
  ['resubstitution', (circuit, options) => resubstitute(circuit, windowOf(options.random), options)],
])('%s keeps the functions, and the size and the depth where it is asked to', (_, step) => {
  let gain = 0;
  for (const seed of seeds(150)) {
    const { circuit, constraints, random, functionsOf } = randomCase(seed);
    const [slack, keepsDepth] = [random.below(3) - 1, random.chance(0.4)];
    const result = step(circuit, { constraints, random, slack, keepsDepth });
    expect([seed, functionsOf(result)]).toEqual([seed, functionsOf(circuit)]);
    if (slack <= 0) expect(gateCount(result)).toBeLessThanOrEqual(gateCount(circuit));
    if (keepsDepth) expect(depthOf(result)).toBeLessThanOrEqual(depthOf(circuit));
    gain += gateCount(circuit) - gateCount(result);
  }
  expect(gain).toBeGreaterThan(0);
});

test.each([
  ['balancing', balance],
  ['shortening chains', shortenChains],
  ['hastening', hasten],
])('%s keeps the functions, and saves levels', (_, step) => {
  let gain = 0;
  for (const seed of seeds(100)) {
    const { circuit, constraints, random, functionsOf } = randomCase(seed);
    const result = step(circuit, { constraints, random, slack: -1, keepsDepth: true });
    expect([seed, functionsOf(result)]).toEqual([seed, functionsOf(circuit)]);
    gain += depthOf(circuit) - depthOf(result);
  }
  expect(gain).toBeGreaterThan(0);
});

const AMPLE = { conflicts: 1000, work: 1000 };

test('sweeping keeps the functions, and gives equal roots one literal', () => {
  for (const seed of seeds(100)) {
    const { circuit, random, functionsOf } = randomCase(2 * seed);
    const result = tidy(sweep(circuit, AMPLE, random));
    expect([seed, functionsOf(result)]).toEqual([seed, functionsOf(circuit)]);
    expect(new Set(result.roots).size).toBe(new Set(functionsOf(circuit)).size);
  }
});

test('all the ways to make a node of the choices have one function, from earlier nodes', () => {
  let alternatives = 0;
  for (const seed of seeds(40)) {
    const { circuit, constraints, random, functionsOf } = randomCase(2 * seed);
    const versions = [
      rewrite(circuit, { constraints, random, slack: 1, keepsDepth: false }, 24),
      balance(circuit),
      circuit,
    ];
    const { size, inputs, roots, first, ways } = choicesOf(versions, AMPLE, random);
    const own = tablesOf(circuit.aig, inputs);
    const tables = Array.from({ length: inputs + 1 }, (_, node) => own(2 * node));
    const phased = (table, phase) => table ^ (phase ? allPoints(inputs) : 0n);
    const tableOf = (literal) => phased(tables[literal >> 1], literal & 1);
    for (let node = inputs + 1; node < size; node++) {
      const made = [];
      for (let at = first[node]; at < first[node + 1]; at += 3)
        made.push(phased(tableOf(ways[at]) & tableOf(ways[at + 1]), ways[at + 2]));
      expect(new Set(made).size).toBe(1);
      tables.push(made[0]);
      alternatives += made.length - 1;
    }
    expect(roots.map(tableOf)).toEqual(functionsOf(circuit));
  }
  expect(alternatives).toBeGreaterThan(0);
});

test.each(['fast', 'default', 'best'])('every version that the %s script makes has the functions', (effort) => {
  for (const seed of seeds(12)) {
    const { circuit, constraints, functionsOf } = randomCase(seed);
    const script = new Script({ effort }, constraints);
    for (const version of [...script.shrink(circuit), ...script.hasten(circuit), script.shake(circuit)])
      expect([seed, functionsOf(version)]).toEqual([seed, functionsOf(circuit)]);
  }
});

test('in a confined script, no root comes to read another input', () => {
  const readsOf = ({ aig, roots, inputs }) =>
    roots.map((root) =>
      aig
        .countUses([root])
        .slice(1, inputs + 1)
        .reduce((mask, uses, at) => mask | (+(uses > 0) << at), 0),
    );
  for (const seed of seeds(60)) {
    const { circuit, constraints } = randomCase(seed);
    const script = new Script({ confined: true }, constraints);
    const before = readsOf(circuit);
    for (const version of [...script.shrink(circuit), ...script.hasten(circuit)])
      expect([seed, readsOf(version).map((reads, at) => reads & ~before[at])]).toEqual([seed, before.map(() => 0)]);
  }
});
