import { Cover } from '@decksmith/logic';
import fc from 'fast-check';
import { Containment } from '../src/containment.ts';
import { minimize } from '../src/index.ts';

/** Six inputs matter. They are spread over 36, and three outputs over 34, so that both take several words. */
const [INPUTS, OUTPUTS] = [
  [0, 15, 16, 17, 31, 35],
  [0, 31, 33],
];
const spread = (signs, places, length, filler) =>
  Array.from({ length }, (_, place) => signs[places.indexOf(place)] ?? filler).join('');
const signs = (alphabet, length) => fc.array(fc.constantFrom(...alphabet), { minLength: length, maxLength: length });
const cubes = fc.tuple(signs('01--', 6), signs('01', 3)).map(([and, or]) => ({ and, or }));
const covers = fc.array(cubes, { maxLength: 30, size: 'max' });
const pack = (list) =>
  Cover.fromRows(
    36,
    34,
    list.map(({ and, or }) => spread(and, INPUTS, 36, '-') + spread(or, OUTPUTS, 34, '0')),
  );
const unpack = (cover) =>
  cover.indices().map((cube) => ({
    and: INPUTS.map((input) => cover.inputText(cube)[input]),
    or: OUTPUTS.map((output) => cover.outputText(cube)[output]),
  }));

const POINTS = Array.from({ length: 64 }, (_, point) => point.toString(2).padStart(6, '0'));
const holds = (and, point) => and.every((sign, input) => sign === '-' || sign === point[input]);
const valueAt = (list, point, output) => list.some(({ and, or }) => or[output] === '1' && holds(and, point));
const tableOf = (list) => POINTS.map((point) => [0, 1, 2].map((output) => +valueAt(list, point, output))).join();

test('containment agrees with trying every point', () => {
  const property = fc.property(covers, cubes, fc.nat(2), (list, cube, output) => {
    const expected = POINTS.every((point) => !holds(cube.and, point) || valueAt(list, point, output));
    expect(new Containment(3).covers(pack(list), OUTPUTS[output], pack([cube]).words, 0)).toBe(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('the result has the same function and no more cubes, and no literal or connection can go', () => {
  const property = fc.property(covers, (list) => {
    const cover = pack(list);
    const result = unpack(minimize(cover).output);
    const table = tableOf(list);
    expect(unpack(cover)).toEqual(list);
    expect(tableOf(result)).toBe(table);
    expect(result.length).toBeLessThanOrEqual(list.length);
    result.forEach(({ and, or }, cube) => {
      const weaker = [
        ...and.flatMap((sign, input) => (sign === '-' ? [] : { and: and.with(input, '-'), or })),
        ...or.flatMap((sign, output) => (sign === '0' ? [] : { and, or: or.with(output, '0') })),
      ];
      expect(weaker.map((changed) => tableOf(result.with(cube, changed)))).not.toContain(table);
    });
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test('the points of a majority become three cubes', () => {
  const { output } = minimize(Cover.fromRows(3, 1, ['011 1', '101 1', '110 1', '111 1']));
  expect(
    output
      .indices()
      .map((cube) => output.inputText(cube))
      .sort(),
  ).toEqual(['-11', '1-1', '11-']);
});
