/** Small functions, point by point: the slow twin of everything in the minimizer. */
import { Cover } from '@decksmith/logic';
import fc from 'fast-check';

/** Five inputs matter. They are spread over 36, and three outputs over 34, so that both take several words. */
const INPUTS = [0, 15, 16, 31, 35];
const OUTPUTS = [0, 31, 33];

const spread = (signs, places, length, filler) =>
  Array.from({ length }, (_, place) => signs[places.indexOf(place)] ?? filler).join('');
const signs = (alphabet, length) => fc.array(fc.constantFrom(...alphabet), { minLength: length, maxLength: length });
const cubeLists = (maxLength) =>
  fc.array(fc.record({ and: signs('0011-', 5), or: signs('01', 3) }), { maxLength, size: 'max' });

export const pack = (list) =>
  Cover.fromRows(
    36,
    34,
    list.map(({ and, or }) => spread(and, INPUTS, 36, '-') + spread(or, OUTPUTS, 34, '0')),
  );

export const unpack = (cover) =>
  cover.indices().map((cube) => ({
    and: INPUTS.map((input) => cover.inputText(cube)[input]),
    or: OUTPUTS.map((output) => cover.outputText(cube)[output]),
  }));

export const flipsOf = (three) =>
  Array.from({ length: 34 }, (_, output) => (OUTPUTS.includes(output) ? three[OUTPUTS.indexOf(output)] : false));

/** A point is 32 times its output plus its inputs. */
export const POINTS = Array.from({ length: 96 }, (_, point) => point);
const holds = ({ and, or }, point) =>
  or[point >> 5] === '1' && and.every((sign, input) => sign === '-' || +sign === ((point >> input) & 1));
export const pointsOf = (list) => POINTS.filter((point) => list.some((cube) => holds(cube, point)));
const cubeOf = (point) => ({
  and: [0, 1, 2, 3, 4].map((input) => `${(point >> input) & 1}`),
  or: [0, 1, 2].map((output) => `${+(output === point >> 5)}`),
});

/** A function in either form, with the points that must be 1 and those that must be 0. */
export const functions = fc.tuple(cubeLists(16), cubeLists(8), fc.boolean()).map(([on, other, hasOff]) => {
  const [inOn, inOther] = [pointsOf(on), pointsOf(other)];
  const zeros = POINTS.filter((point) => !inOn.includes(point) && !inOther.includes(point));
  if (!hasOff)
    return {
      logic: { on: pack(on), dontCare: pack(other) },
      ones: inOn.filter((point) => !inOther.includes(point)),
      zeros,
    };
  return { logic: { on: pack(on), off: pack(zeros.map(cubeOf)) }, ones: inOn, zeros };
});

export function realizes(list, { ones, zeros }) {
  const held = pointsOf(list);
  return ones.every((point) => held.includes(point)) && zeros.every((point) => !held.includes(point));
}

/** Every product with all the outputs that it may feed, unless a larger product may feed them too. */
export function primesOf({ zeros }) {
  const outputsOf = (and) =>
    [0, 1, 2].map((output) => `${+!zeros.some((point) => point >> 5 === output && holds({ and, or: '111' }, point))}`);
  return Array.from({ length: 243 }, (_, code) => [...code.toString(3).padStart(5, '0').replaceAll('2', '-')])
    .map((and) => ({ and, or: outputsOf(and) }))
    .filter(
      ({ and, or }) =>
        or.includes('1') &&
        and.every((sign, input) => sign === '-' || outputsOf(and.with(input, '-')).join() !== or.join()),
    );
}

/** The fewest of some sets that hold all the items. It tries every way to hold the item that fewest sets have. */
export function fewestSets(items, sets) {
  const holders = new Map(items.map((item) => [item, sets.filter((set) => set.includes(item))]));
  const known = new Map([['', 0]]);
  const solve = (left) => {
    if (!known.has(left.join())) {
      const sizes = holders.get(left[0]).map((set) => solve(left.filter((item) => !set.includes(item))));
      known.set(left.join(), 1 + Math.min(...sizes));
    }
    return known.get(left.join());
  };
  return solve(items.toSorted((a, b) => holders.get(a).length - holders.get(b).length));
}

export const minimumOf = (given) =>
  fewestSets(
    given.ones,
    primesOf(given).map((prime) => pointsOf([prime])),
  );
