/** The forms in which a small function is rebuilt. */
import { factorSum, irredundantSum } from '@decksmith/logic';
import { Random } from '@decksmith/source';
import {
  allPoints,
  randomGraph,
  tableAlgebra,
  tablesOf,
  variableTable,
  wordsOf,
} from '../../../core/sat/test/graphs.ts';
import { STRUCTURE_TABLE } from '../src/rewrite/structure-table.ts';
import { structuresOf } from '../src/rewrite/structures.ts';

const VARIABLES = [0xaaaa, 0xcccc, 0xf0f0, 0xff00];
const valueIn = (values, literal) => values[literal >> 1] ^ (literal & 1 ? 0xffff : 0);

function truthOf(recipe, leaves) {
  const values = [0, ...leaves];
  for (let at = 0; at + 1 < recipe.length; at += 2)
    values.push(valueIn(values, recipe[at]) & valueIn(values, recipe[at + 1]));
  return valueIn(values, recipe.at(-1));
}

test('the table has the 222 classes of four variables, and every recipe computes its class', () => {
  const classes = STRUCTURE_TABLE.trim()
    .split('\n')
    .map((line) => parseInt(line, 16));
  expect(new Set(classes).size).toBe(222);
  for (const truth of classes) {
    const made = structuresOf(truth).recipes.map((recipe) => truthOf(recipe, VARIABLES));
    expect(new Set(made)).toEqual(new Set([truth]));
  }
});

test('every function of four variables gets a structure that computes it', () => {
  const wrong = [...Array(1 << 16).keys()].filter((truth) => {
    const { recipes, pins, phase } = structuresOf(truth);
    const leaves = pins.map((pin) => valueIn(VARIABLES, pin));
    return valueIn([truthOf(recipes[0], leaves)], phase) !== truth;
  });
  expect(wrong).toEqual([]);
});

test.each([1, 2, 4, 5, 6, 7, 9])(
  'a sum of %i variables lies in its bounds, is prime and irredundant, and factors',
  (inputs) => {
    const random = new Random(inputs);
    const literals = [...Array(2 * inputs).keys()];
    const tables = literals.map(
      (literal) => variableTable(literal >> 1, inputs) ^ (literal & 1 ? allPoints(inputs) : 0n),
    );
    const pointsOf = (product) =>
      tables.reduce((all, table, at) => ((product >> at) & 1 ? all & table : all), allPoints(inputs));
    const union = (sets) => sets.reduce((any, points) => any | points, 0n);
    for (let trial = 0; trial < 30; trial++) {
      const graph = randomGraph(inputs, 12, random);
      const on = trial & 1 ? tablesOf(graph.aig, inputs)(graph.literals.at(-1)) : random.bits(2 ** inputs);
      const allowed = trial & 2 ? on : on | random.bits(2 ** inputs);
      const sumWithin = (most) => irredundantSum(wordsOf(on, inputs), wordsOf(allowed, inputs), inputs, most);
      const sum = sumWithin(Infinity);
      const sets = sum.map(pointsOf);
      expect([on & ~union(sets), union(sets) & ~allowed]).toEqual([0n, 0n]);
      const canGrow = (product) =>
        literals.some((at) => (product >> at) & 1 && !(pointsOf(product ^ (1 << at)) & ~allowed));
      expect(sum.filter((product, at) => canGrow(product) || !(on & ~union(sets.toSpliced(at, 1))))).toEqual([]);
      expect([sumWithin(sum.length), sumWithin(sum.length - 1)]).toEqual([sum, undefined]);
      expect(factorSum(sum, tableAlgebra(inputs))).toBe(union(sets));
    }
  },
);

test('a product of sums factors back into its six literals', () => {
  const sum = [1, 4].flatMap((a) => [16, 64].flatMap((b) => [256, 2048].map((c) => a | b | c)));
  const counting = {
    pin: () => 1,
    constant: () => 0,
    not: (count) => count,
    gate: (_, counts) => counts.reduce((a, b) => a + b),
  };
  expect(factorSum(sum, counting)).toBe(6);
});
