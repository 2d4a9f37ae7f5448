/** Icarus Verilog runs what we write, and must give the reference simulator's trace. */
import { simulate, synthesize, toVerilog } from '@decksmith/pipeline';
import { randomDeck } from '../tools/decks/random-deck.ts';
import { csvOf, designOf, fixtureDesign, FIXTURES, randomRows, source } from './support/decks.ts';
import { read } from './support/files.ts';
import { icarus } from './support/icarus.ts';
import { describeWith, fixture } from './support/needs.ts';
import { wiredArrays } from './support/wired-arrays.ts';

const reference = (design, rows) =>
  simulate(design, { stimulus: source(csvOf(rows)) })[0].rows.map(({ values }) => values.join());
const netlist = (design, options = {}) => synthesize(design, { check: false, ...options }).write('verilog');

describeWith(['iverilog'], 'RTL and netlists', () => {
  test.each(FIXTURES)('of %s', (name) => {
    const design = fixtureDesign(name);
    const rows = randomRows(design, 200);
    const expected = reference(design, rows);
    expect(new Set(expected).size).toBeGreaterThan(3);
    expect(icarus(toVerilog(design), design, rows)).toEqual(expected);
    expect(icarus(netlist(design), design, rows)).toEqual(expected);
  });

  test.each(Array.from({ length: 20 }, (_, index) => 101 + index))('of random deck %i', (seed) => {
    const design = designOf(randomDeck(seed));
    const rows = randomRows(design, 40, seed);
    const expected = reference(design, rows);
    expect(icarus(toVerilog(design), design, rows)).toEqual(expected);
    expect(icarus(netlist(design, { memory: seed % 3 ? 'ports' : 'flops' }), design, rows)).toEqual(expected);
  });

  test.each([
    ['RTL', toVerilog],
    ['netlist', netlist],
    ['netlist with its memory in flip-flops', (design) => netlist(design, { memory: 'flops' })],
  ])("the computer's %s runs its program", (_, verilogOf) => {
    const design = fixtureDesign('computer', { load: { M: source(read(fixture('computer.M.hex'))) } });
    const trace = icarus(verilogOf(design), design, Array(700).fill({ RUN: 1 }), { watch: ['PORT', 'HALTED'] });
    expect(trace.at(-1)).toBe(`${13 * 11},1`);
  });

  describe.each([
    ['RTL', toVerilog],
    ['netlist', netlist],
  ])('a reset of the %s', (_, verilogOf) => {
    const deck = '<SY> S: <TI> P. <RE> R(3). <TE> D(3). <AU> A: P: R <- D.. ';
    const rows = [{ D: 2 }, { D: 3 }, { rst: 1 }, { rst: 0 }, {}];

    test.each([
      ['sync', ['5', '2', '3', '5', '3']],
      ['async', ['5', '2', '5', '5', '3']],
    ])('restores the starting values: %s', (reset, expected) => {
      const design = designOf(deck, { set: { R: 5n } });
      expect(icarus(verilogOf(design, { reset }), design, rows)).toEqual(expected);
    });
  });

  test('a design may have the name of a cell', () => {
    const design = designOf('<SY> C1310: <TE> A, Y. <BO> Y = ^A..');
    expect(icarus(netlist(design), design, [{ A: 0 }, { A: 1 }])).toEqual(['1', '0']);
  });
});

describeWith(['iverilog', 'berkeley-abc'], 'arrays that are read by ABC and joined as the wiring says', () => {
  test.each([
    ['gcd', { inputs: 16, terms: 48, outputs: 8 }],
    ['operators', { inputs: 12, terms: 24, outputs: 10 }],
    ['phases', { inputs: 5, terms: 6, outputs: 3 }],
    ['matrix', { inputs: 40, terms: 200, outputs: 40 }],
    ['modules', { inputs: 8, terms: 8, outputs: 4 }],
  ])('%s within %j', (name, limits) => {
    const design = fixtureDesign(name);
    const rows = randomRows(design, 200);
    expect(icarus(wiredArrays(design, { limits }), design, rows)).toEqual(reference(design, rows));
  });

  test('with a reset and starting values', () => {
    const design = designOf('<SY> S: <TI> P. <RE> R(3). <TE> D(3). <AU> A: P: R <- D.. ', { set: { R: 5n } });
    const rows = [{ D: 2 }, { rst: 1 }, { rst: 0 }, {}];
    expect(icarus(wiredArrays(design, { reset: 'sync' }), design, rows)).toEqual(['5', '2', '5', '2']);
  });
});
