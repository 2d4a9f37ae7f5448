import { Random } from '@decksmith/source';
import { relax, setFirstPrices, wholeBound } from '../src/covering/bounds.ts';
import { BranchAndBound } from '../src/covering/branch.ts';
import { Lists, matrixOf } from '../src/covering/matrix.ts';
import { solveCovering } from '../src/covering/solve.ts';
import { Work } from '../src/index.ts';
import { fewestSets } from './points.ts';

function matrixFrom(rows, columns) {
  const lists = new Lists();
  for (const row of rows) {
    for (const column of row) lists.push(column);
    lists.close();
  }
  return matrixOf(lists, columns);
}

const covers = (rows, chosen) => rows.every((row) => row.some((column) => chosen.includes(column)));

/** Every third has two parts that share no column. */
const CASES = Array.from({ length: 60 }, (_, seed) => {
  const random = new Random(seed);
  const [first, span] = seed % 3 ? [() => 0, 18] : [(row) => 9 * (row & 1), 9];
  const rows = Array.from({ length: 20 + random.below(16) }, (_, row) => [
    ...new Set([0, 1, 2].map(() => first(row) + random.below(span))),
  ]);
  const sets = Array.from({ length: 18 }, (_, column) => [...rows.keys()].filter((row) => rows[row].includes(column)));
  return { rows, matrix: matrixFrom(rows, 18), least: fewestSets([...rows.keys()], sets) };
});

test('branch and bound alone finds the minimum, and nothing below it', () => {
  for (const { rows, matrix, least } of CASES) {
    const tree = () => new BranchAndBound(new Float64Array(rows.length), new Work(), Infinity);
    const chosen = tree().below(matrix, 19);
    expect([covers(rows, chosen), chosen.length, tree().below(matrix, least)]).toEqual([true, least, undefined]);
  }
});

test('local search alone finds it too, and no bound passes it', () => {
  for (const { rows, matrix, least } of CASES) {
    const { columns, bound } = solveCovering(
      matrix,
      { patience: 50, search: 1e7, proof: 0 },
      new Work(),
      new Random(1),
    );
    const prices = new Float64Array(rows.length);
    setFirstPrices(matrix, prices);
    expect([covers(rows, columns), columns.length]).toEqual([true, least]);
    expect(Math.max(bound, wholeBound(relax(matrix, prices, least + 1, 500, new Work()).bound))).toBeLessThanOrEqual(
      least,
    );
  }
});

/** Fulkerson, Nemhauser and Trotter (1974): 18 of the 27 points meet every line, though the relaxation says 9. */
test("Steiner's triples on 27 points need 18, which takes branching to prove", () => {
  const third = (a, b) =>
    [1, 3, 9].reduce(
      (sum, unit) => sum + unit * ((6 - (Math.floor(a / unit) % 3) - (Math.floor(b / unit) % 3)) % 3),
      0,
    );
  const points = [...Array(27).keys()];
  const rows = points.flatMap((a) => points.flatMap((b) => (a < b && b < third(a, b) ? [[a, b, third(a, b)]] : [])));
  const solve = (proof) =>
    solveCovering(matrixFrom(rows, 27), { patience: 50, search: 1e6, proof }, new Work(), new Random(1));
  expect([solve(1e10).bound, solve(1e6).columns.length]).toEqual([18, 18]);
  expect(solve(1e6).bound).toBeLessThan(18);
});
