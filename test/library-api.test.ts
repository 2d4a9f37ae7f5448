/** What the package exports. Programs depend on all of it, so a change here is a break. */
import * as library from '@decksmith/pipeline';
import { fixtureDesign, source } from './support/decks.ts';

const { DecksmithError, generatePla, minimize, readDesign, simulate, synthesize } = library;

test('the exports', () => {
  const functions = ['generatePla', 'minimize', 'readDesign', 'simulate', 'synthesize', 'toVerilog', 'translate'];
  expect(Object.keys(library).sort()).toEqual(['DecksmithError', ...functions]);
});

test('the keys of the results', () => {
  const design = fixtureDesign('gcd');
  const keys = (result) => Object.keys(result).sort().join(' ');
  expect(keys(design)).toBe('inputs name outputs warnings');
  expect(keys(simulate(design, { cycles: 1 })[0])).toBe('columns dumps rows warnings');
  expect(keys(synthesize(design))).toBe('area cells check coverage flipFlops warnings write');
  expect(keys(synthesize(design).coverage)).toBe('connections cycles missed patterns states transfers');
  expect(keys(generatePla(design))).toBe('arrays check coverage depth files flipFlops splits warnings');
  expect(keys(generatePla(design).arrays[0])).toBe('file inputs outputs terms');
  const control = generatePla(design, { device: '82S100', scope: 'control' });
  expect(keys(control)).toBe('arrays check coverage depth device files flipFlops leftOut pairOrder splits warnings');
  expect(keys(control.arrays[0])).toBe('cupl file inputs jedec outputs registers terms');
  expect(keys(minimize(source('.i 1\n.o 1\n1 1')))).toBe(
    'check connections inputs inverted literals lowerBound minimum outputs phase terms termsBefore warnings write',
  );
});

test.each([
  ['a bare string as a deck', () => readDesign('<SY> S.')],
  ['a copy of a design', () => synthesize({ ...fixtureDesign('gcd') })],
  ['a misspelt choice', () => synthesize(fixtureDesign('gcd'), { reset: 'synchronous' })],
  ['an unknown format', () => synthesize(fixtureDesign('gcd')).write('edif')],
  ['limits of zero', () => generatePla(fixtureDesign('gcd'), { limits: { inputs: 4, terms: 0, outputs: 4 } })],
  ['an unknown device', () => generatePla(fixtureDesign('gcd'), { device: 'PAL16L8' })],
  ['a misspelt effort', () => minimize(source('.i 1\n.o 1'), { effort: 'high' })],
  ['a negative number of cycles', () => simulate(fixtureDesign('gcd'), { cycles: -1 })],
  ['a faulty deck', () => readDesign(source('<SY>'))],
])('%s throws a DecksmithError', (_, job) => {
  expect(job).toThrow(DecksmithError);
});

test('a starting value may be a plain number', () => {
  const [{ rows }] = simulate(fixtureDesign('gcd', { set: { A: 7 } }), { cycles: 1, watch: ['A'] });
  expect(rows[0].values).toEqual([7n]);
  expect(() => fixtureDesign('gcd', { set: { A: 1.5 } })).toThrow(DecksmithError);
});

test('an empty list of outputs or of watched names is refused', () => {
  expect(() => synthesize(fixtureDesign('gcd', { observe: [] }))).toThrow(DecksmithError);
  expect(() => simulate(fixtureDesign('gcd'), { cycles: 1, watch: [] })).toThrow(DecksmithError);
});
