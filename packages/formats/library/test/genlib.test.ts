import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { cadatLibrary, writeGenlib } from '@decksmith/format-library';
import { UNIT_DELAY } from '@decksmith/logic';
import { read } from '../../../../test/support/files.ts';
import { describeWith, shared } from '../../../../test/support/needs.ts';
import { errorsOf, gate, liberty, libraryOf, named, namesOf, SAMPLE, truth } from './support.ts';

const meaning = ({ formula, ...rest }) => ({ ...rest, truth: truth(formula, Math.min(rest.inputs.length, 8)) });

function expectRoundTrip(library) {
  const usable = library.cells.filter(({ dontUse }) => !dontUse);
  expect(libraryOf(writeGenlib(library)).cells.map(meaning)).toEqual(usable.map(meaning));
}

test('AND binds tighter than XOR', () => {
  expect(truth(libraryOf('GATE g 1 y=a*b^c;').cells[0].formula, 3)).toBe(truth((a, b, c) => (a & b) ^ c, 3));
});

test('PIN lines give the order of the pins, and the worse of rise and fall', () => {
  const [cell] = libraryOf('GATE g 1 y=a*!b; PIN b INV 2 9 1.5 .1 1 .3 PIN * INV 3 9 4 .5 5e0 .2').cells;
  expect([cell.inputs, truth(cell.formula, 2)]).toEqual([['b', 'a'], '0010']);
  expect(cell.timing).toEqual([
    { load: 2, delay: 1.5, slope: 0.3 },
    { load: 3, delay: 5, slope: 0.5 },
  ]);
});

test.each([
  ['', UNIT_DELAY],
  ['PIN a ? - - n/a 1,5 1e999 0x10', UNIT_DELAY],
  ['PIN a INV -1 9 - -2 3 -1', { load: 0, delay: 3, slope: 0 }],
])('odd delays do no harm: %j', (line, timing) => {
  expect(libraryOf(`GATE g 1 y=a; ${line}`).cells[0].timing).toEqual([timing]);
});

describe('LATCH', () => {
  const CLOCK = 'CONTROL ck 2 999 3 .5 4 .25';

  test('one with a rising edge is a flip-flop', () => {
    const text = `LATCH "jk" 9 q=j*!old+!k*old; PIN * UNKNOWN 1.5 999 1 0 1 0
      SEQ q old RISING_EDGE ${CLOCK} CONSTRAINT j .75 2 CONSTRAINT * .25 2`;
    const [{ next, ...cell }] = libraryOf(text).flipFlops;
    expect(truth(next, 3)).toBe(truth((j, k, q) => (q ? ~k : j), 3));
    expect(cell).toEqual({
      name: 'jk',
      spelling: '"jk"',
      area: 9,
      inputs: ['j', 'k'],
      output: 'q',
      clock: 'ck',
      clockTiming: { load: 2, delay: 4, slope: 0.5 },
      timing: [0.75, 0.25].map((delay) => ({ load: 1.5, delay, slope: 0 })),
    });
  });

  test.each([
    `SEQ q ANY FALLING_EDGE ${CLOCK}`,
    `SEQ q ANY ACTIVE_HIGH ${CLOCK}`,
    'SEQ q ANY RISING_EDGE',
    'SEQ q ANY RISING_EDGE CONTROL d 1 1 1 1 1 1',
    CLOCK,
  ])('one with %j is passed over', (lines) => {
    expect(namesOf(libraryOf(`LATCH l 1 q=d; ${lines} GATE g 1 y=a;`))).toEqual(['g']);
  });
});

test('the CADAT cells have their pins in order and unit delays, but BUF is two gates', () => {
  const { cells, flipFlops } = cadatLibrary();
  for (const { name, inputs, timing } of cells) {
    expect(inputs.join('')).toBe('ABCDEFGH'.slice(0, inputs.length));
    expect(timing).toEqual(inputs.map(() => ({ ...UNIT_DELAY, delay: name === 'BUF' ? 2 : 1 })));
  }
  expect(truth(named(cells, 'C1840').formula, 5)).toBe(truth((a, b, c, d, e) => ~(c & ((a & b) | (d & e))), 5));
  expect(flipFlops).toMatchObject([{ name: 'C1830', inverted: 'QN', generic: true }]);
});

test('what is written reads back, without the dont_use cells', () => {
  expectRoundTrip(cadatLibrary());
  expectRoundTrip(libraryOf(read(SAMPLE)));
  expectRoundTrip(libraryOf(liberty(gate('one', [], '"!0"'), gate('odd', ['A', 'B'], '"A 1 ^ B + 0"'))));
});

describe('the choice of format', () => {
  test.each(['a.lib', 'a.liberty', 'a.genlib', 'a.txt', '-'])('either may be named %s', (name) => {
    expect(namesOf(libraryOf('# library\n\n GATE g 1 y=a;', name))).toEqual(['g']);
    expect(namesOf(libraryOf(`/*\nGATE\n*/ ${liberty(gate('g', ['A'], 'A'))}`, name))).toEqual(['g']);
  });

  test.each([
    ['a.LIB', 'expected library'],
    ['a.genlib', 'expected GATE'],
  ])('other text in %s is judged by its name', (name, message) => {
    expect(errorsOf('neither', name)).toMatchObject([{ message }]);
  });
});

describeWith(['corpus'], 'the public libraries', () => {
  test('every gate is read, and survives writing', () => {
    const folder = join(shared, 'benchmarks/lib');
    const texts = readdirSync(folder)
      .filter((name) => name.endsWith('.genlib'))
      .map((name) => read(join(folder, name)));
    expect(texts).not.toEqual([]);
    for (const text of texts) {
      const library = libraryOf(text);
      expect(library.cells.map(({ spelling }) => spelling)).toEqual([...new Set(text.match(/(?<=^\s*GATE\s+)\S+/gm))]);
      expectRoundTrip(library);
    }
  });
});
