/** The decks of the reports, against their printed traces. */
import { synthesize, toVerilog } from '@decksmith/pipeline';
import { decksmith, succeed } from './support/command.ts';
import { designOf } from './support/decks.ts';
import { file, lines, read } from './support/files.ts';
import { icarus } from './support/icarus.ts';
import { corpus, describeWith } from './support/needs.ts';
import { wiredArrays } from './support/wired-arrays.ts';

const COMPLEMENTERS = ['complementer.ddl', 'complementer-modules.ddl'];
const expected = (name) => lines(read(corpus(name)));
/** Some columns of an expected trace, without the header. */
const columnsOf = (name, from, to) =>
  expected(name)
    .slice(1)
    .map((row) => row.split(',').slice(from, to).join());

describeWith(['corpus'], 'the reference simulator', () => {
  test.each(COMPLEMENTERS)('%s prints Figure 9(b)', (deck) => {
    const args = ['sim', corpus(deck), '--commands', corpus('complementer.sim')];
    expect(lines(succeed(...args, '--format', 'csv'))).toEqual(expected('complementer.sim.expected.csv'));
    const table = succeed(...args);
    expect(table).toMatch(/^ +14 +0 +111011 +1 +101 +0 +111011$/m);
    expect(table).toMatch(/END OF FILE REACHED ON INPUT\nSIMULATION TERMINATED AT TIME = 31\n$/);
  });

  test.each(['multiplier.ddl', 'multiplier-job.ddl'])('%s runs the stimulus', (deck) => {
    const trace = expected('multiplier.expected.csv');
    const out = succeed('sim', corpus(deck), '--stimulus', corpus('multiplier.stimulus.csv'), '--watch', trace[0]);
    expect(lines(out)).toEqual(trace);
  });

  test('the multiplier runs as one job with its command deck', () => {
    const job = corpus('multiplier-job.ddl');
    expect(lines(succeed('sim', job, '--format', 'csv'))).toEqual(expected('multiplier-job.expected.csv'));
    expect(succeed('sim', job)).toContain('TIME = 73');
  });

  test.each([1, 2, 3, 4, 5, 6, 7])('the listing of pass %i is a deck that prints Figure 9(b)', (pass) => {
    const listing = file('listing.ddl', succeed('translate', corpus('complementer.ddl'), '--pass', `${pass}`));
    const out = succeed('sim', listing, '--commands', corpus('complementer.sim'), '--format', 'csv');
    expect(lines(out)).toEqual(expected('complementer.sim.expected.csv'));
  });

  test("Fujitsu's notation is refused, not misread", () => {
    const { status, err } = decksmith('check', corpus('store-through.ddl'));
    expect([status, err]).toEqual([1, expect.stringContaining('error[unsupported]')]);
  });
});

describeWith(['corpus', 'iverilog', 'berkeley-abc'], 'in Icarus', () => {
  /** Each form as Verilog, with the name of the variable that holds a bit of a register. */
  const FORMS = [
    ['RTL', toVerilog, (name, bit) => `dut.${name}[${bit}]`],
    ['netlist', (design) => synthesize(design).write('verilog'), (name, bit) => `dut.${name}_reg_${bit}.Q`],
    ['PLA program', wiredArrays, (name, bit) => `dut.\\${name}[${bit}]_q `],
  ];

  describe.each(FORMS)('the %s', (_, verilogOf, storageOf) => {
    test.each(COMPLEMENTERS)('of %s prints Figure 9(b)', (deck) => {
      const design = designOf(read(corpus(deck)), { observe: ['COMP', 'R', 'S', 'C', 'T'] });
      const register = [1, 2, 3, 4, 5, 6].map((bit) => storageOf('R', bit)).join();
      const afterRow = `if (T && !was) begin {${register}} = count ? 20 : 5; count = count + 1; end was = T;`;
      const trace = columnsOf('complementer.sim.expected.csv', 1, 6);
      const rows = trace.map(() => ({ SW: 1 }));
      expect(icarus(verilogOf(design), design, rows, { afterRow })).toEqual(trace);
    });

    test('of the multiplier runs the stimulus', () => {
      const design = designOf(read(corpus('multiplier.ddl')));
      const [header, ...trace] = expected('multiplier.expected.csv');
      const rows = columnsOf('multiplier.stimulus.csv', 0, 2)
        .map((row) => row.split(','))
        .map(([START, BUS]) => ({ START, BUS }));
      expect(icarus(verilogOf(design), design, rows, { watch: header.split(',') })).toEqual(trace);
    });

    test('of the job multiplies 6 by 5 and 10 by 13', () => {
      const design = designOf(read(corpus('multiplier-job.ddl')));
      const afterRow = "if (MPY < 2) begin BUS = {8'd13, 8'd10, 8'd5, 8'd6} >> 8 * count; count = count + 1; end";
      const trace = columnsOf('multiplier-job.expected.csv', 1, 5);
      const rows = trace.map(() => ({ START: 1 }));
      expect(icarus(verilogOf(design), design, rows, { watch: ['MPY', 'MCOUNT', 'A', 'B'], afterRow })).toEqual(trace);
    });
  });
});
