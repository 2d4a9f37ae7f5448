import { Cover, fullySpecified } from '@decksmith/logic';
import { Random } from '@decksmith/source';
import fc from 'fast-check';
import { complement } from '../src/cubes/complement.ts';
import { mergeNeighbours } from '../src/cubes/merge.ts';
import { boundBySample } from '../src/exact/witnesses.ts';
import { firstCover, improve } from '../src/improve.ts';
import { minimize, minimizePhased, Work } from '../src/index.ts';
import { allPrimes } from '../src/primes/all-primes.ts';
import { Problem } from '../src/problem.ts';
import { reduceEach } from '../src/reduce.ts';
import { flipsOf, functions, minimumOf, POINTS, pointsOf, primesOf, realizes, unpack } from './points.ts';

const forAll = (numRuns, body, ...more) => fc.assert(fc.property(functions, ...more, body), { seed: 1, numRuns });
const problemOf = ({ logic }) => new Problem(logic, new Work(), new Random(1));
const texts = (list) => list.map(({ and, or }) => and.join('') + or.join('')).sort();

test('the diagram lists exactly the primes', () => {
  forAll(40, (given) => {
    // With an OFF-set, the outputs that are not in use may be fed by anything.
    const listed = unpack(allPrimes(problemOf(given), 1e5, 1e6)).filter(({ or }) => or.includes('1'));
    expect(texts(listed)).toEqual(texts(primesOf(given)));
  });
});

test('the complement holds the other points, and merging the same ones', () => {
  forAll(100, ({ logic: { on } }) => {
    const everywhere = (cover) => pointsOf(unpack(cover).map(({ and }) => ({ and, or: '100' })));
    const rest = everywhere(complement(on, 1000, new Work(), Infinity));
    expect(rest).toEqual(POINTS.filter((point) => point < 32 && !everywhere(on).includes(point)));
    expect(pointsOf(unpack(mergeNeighbours(on)))).toEqual(pointsOf(unpack(on)));
  });
});

test('a reduced cube is the smallest around the points that it alone holds', () => {
  forAll(60, (given) => {
    const problem = problemOf(given);
    const cover = firstCover(problem);
    const expected = unpack(cover).flatMap((cube, at, all) => {
      const others = pointsOf(all.toSpliced(at, 1));
      const own = pointsOf([cube]).filter((point) => given.ones.includes(point) && !others.includes(point));
      const sign = (input) =>
        new Set(own.map((point) => (point >> input) & 1)).size > 1 ? '-' : `${(own[0] >> input) & 1}`;
      return own.length
        ? {
            and: [0, 1, 2, 3, 4].map(sign),
            or: [0, 1, 2].map((output) => `${+own.some((point) => point >> 5 === output)}`),
          }
        : [];
    });
    expect(unpack(reduceEach(problem, cover))).toEqual(expected);
  });
});

test.each(['fast', 'default'])(
  'at %s effort the result is right and no larger, and no literal or connection can go',
  (effort) => {
    forAll(50, (given) => {
      const before = unpack(given.logic.on);
      const result = unpack(minimize(given.logic, { effort }).output);
      expect(unpack(given.logic.on)).toEqual(before);
      expect([realizes(result, given), result.length <= before.length]).toEqual([true, true]);
      result.forEach(({ and, or }, cube) => {
        const weaker = [
          ...and.flatMap((sign, input) => (sign === '-' ? [] : { and: and.with(input, '-'), or })),
          ...or.flatMap((sign, output) => (sign === '0' ? [] : { and, or: or.with(output, '0') })),
        ];
        expect(weaker.filter((changed) => realizes(result.with(cube, changed), given))).toEqual([]);
      });
    });
  },
);

test('the exact result is the minimum, and says so', () => {
  forAll(60, (given) => {
    const { output, stats } = minimize(given.logic, { exact: true });
    expect([realizes(unpack(output), given), output.size, stats.bound]).toEqual([true, minimumOf(given), output.size]);
  });
});

test('without the list of primes, pools give a right cover and the sample a true bound', () => {
  let met = 0;
  forAll(80, (given) => {
    const problem = problemOf(given);
    const pooled = improve(problem, firstCover(problem), { idleRounds: 2, idleWork: 1e8, variants: 2, work: 1e8 });
    const { cover, bound } = boundBySample(problem, { cover: pooled, bound: 0 }, 1e8);
    expect([realizes(unpack(pooled), given), realizes(unpack(cover), given)]).toEqual([true, true]);
    expect(bound).toBeLessThanOrEqual(minimumOf(given));
    met += +(bound === cover.size);
  });
  expect(met).toBeGreaterThan(70);
});

test('flipped outputs are complemented, and an open choice is the best of all', () => {
  const flipped = ({ ones, zeros }, three) => ({
    ones: [...ones.filter((point) => !three[point >> 5]), ...zeros.filter((point) => three[point >> 5])],
    zeros: [...zeros.filter((point) => !three[point >> 5]), ...ones.filter((point) => three[point >> 5])],
  });
  const body = (given, three) => {
    const asked = minimizePhased(given.logic, flipsOf(three));
    expect(realizes(unpack(asked.cover), flipped(given, three))).toBe(true);
    const chosen = minimizePhased(given.logic, flipsOf([]));
    expect(
      realizes(
        unpack(chosen.cover),
        flipped(
          given,
          [0, 31, 33].map((output) => chosen.flipped[output]),
        ),
      ),
    ).toBe(true);
    expect(chosen.cover.size).toBeLessThanOrEqual(asked.cover.size);
  };
  forAll(25, body, fc.array(fc.boolean(), { minLength: 3, maxLength: 3 }));
});

test('a sum of 70 pairs needs no OFF-set, which would have 2 to the 70 cubes', () => {
  const pair = (at) => Array.from({ length: 140 }, (_, input) => (input % 70 === at ? '1' : '-'));
  const halves = Array.from({ length: 70 }, (_, at) =>
    ['0', '1'].map(
      (value) =>
        `${pair(at)
          .with((at + 1) % 70, value)
          .join('')}1`,
    ),
  );
  const logic = fullySpecified(Cover.fromRows(140, 1, halves.flat()));
  const { output, stats } = minimize(logic, { exact: true });
  expect([output.size, output.totalLiterals(), stats.bound]).toEqual([70, 140, 70]);
  expect(minimizePhased(logic, [true])).toEqual({ tooLarge: 0 });
  expect(minimizePhased(logic, [undefined]).flipped).toEqual([false]);
});
