/** Icarus runs the bench, whose expected values come from the reference simulator. */
import { spawnSync } from 'node:child_process';
import { run } from '../../../../test/support/command.ts';
import { fixtureDesign, randomRows, traceOf } from '../../../../test/support/decks.ts';
import { lines } from '../../../../test/support/files.ts';
import { describeWith, OSU018 } from '../../../../test/support/needs.ts';
import { writeLogicVerilog, writeRtl, writeStructural, writeTestBench } from '../src/index.ts';
import { folderOf } from './judges.ts';
import * as built from './netlists.ts';

const { deck, mapPlainly, networkOfDeck, port, SAMPLE, SAMPLE_CELLS } = built;
const bigints = (row) => new Map(Object.entries(row).map(([name, value]) => [name, BigInt(value)]));
const cycle = (inputs, outputs, reset = false) => ({ reset, inputs: bigints(inputs), outputs: bigints(outputs) });

function cyclesOf(name) {
  const design = fixtureDesign(name);
  const rows = randomRows(design, 60);
  const watch = design.outputs.map((output) => output.name);
  return traceOf(design, rows, watch).map((outputs, at) => cycle(rows[at], outputs));
}

function simulate(bench, design, ...more) {
  const cwd = folderOf({ 'bench.v': bench, 'design.v': design });
  run('iverilog', ['-o', 'bench.vvp', 'bench.v', 'design.v', ...more], { cwd });
  const { status, stdout } = spawnSync('vvp', ['-n', 'bench.vvp'], { cwd, encoding: 'utf8' });
  return [status, ...lines(stdout)];
}

const withModels = (netlist) => writeStructural(netlist, { cellModels: true, memoryModels: true });

describeWith(['iverilog'], 'the test bench', () => {
  test.each([
    ['gcd', 'sync'],
    ['gcd', 'async'],
    ['computer', 'none'],
    ['operators', 'sync'],
  ])('passes the RTL, the logic and the netlists of %s with the reset %s', (name, reset) => {
    const network = networkOfDeck(name, reset);
    // After a reset in the middle, the run repeats. The outputs during the reset are not compared.
    const once = cyclesOf(name);
    const cycles = network.shell.reset ? [...once, cycle({}, {}, true), ...once] : once;
    const bench = writeTestBench(network.shell, cycles);
    const netlists = [false, true].map((isGated) => withModels(mapPlainly(network, SAMPLE, SAMPLE_CELLS, isGated)));
    for (const design of [writeRtl(deck(name), { reset }), writeLogicVerilog(network), ...netlists])
      expect(simulate(bench, design)).toEqual([0, `PASS: ${cycles.length} cycles`]);
  });

  test('makes no edge on a plain or gated clock but those that end cycles', () => {
    const netlist = built.zoo(true);
    const unreset = { ...netlist.shell, reset: { ...netlist.shell.reset, style: 'async' } };
    const bench = writeTestBench(unreset, [cycle({ E: 0 }, {}), cycle({ E: 1 }, {}), cycle({ E: 0 }, {})], {
      period: 10,
    });
    const design = withModels(netlist).replace(
      /(module DFF(QN)? [^]*?)endmodule/g,
      '$1 always @(posedge CK) $display("%m %0d", $time); endmodule',
    );
    const edges = ['P_reg 20', 'P_reg 30', 'U_reg 30'].map((edge) => `ZOO_tb.dut.${edge}`);
    // The run ends at the last edge, which may or may not be seen.
    const seen = simulate(bench, design).filter((line) => /_reg (?!40)/.test(line));
    expect(seen.sort()).toEqual(edges);
  });

  test('fails a corrupted netlist, and says where', () => {
    const network = networkOfDeck('gcd', 'sync');
    const corrupted = withModels(mapPlainly(network)).replace('assign Y = (A & B);', 'assign Y = (A | B);');
    const [status, first, ...rest] = simulate(writeTestBench(network.shell, cyclesOf('gcd')), corrupted);
    expect([status, first]).toEqual([1, expect.stringMatching(/^cycle \d+: \w+ is \d+, expected \d+$/)]);
    expect(rest.at(-1)).toBe(`FAIL: ${rest.length} mismatches in 60 cycles`);
  });

  test('an unknown output is a mismatch, and the reset may be active low', () => {
    const network = built.latches({ style: 'async', name: 'clear_n', activeLow: true });
    const bench = writeTestBench(network.shell, [cycle({ d: 1 }, { y: 0 }), cycle({ d: 0 }, { y: 0 })]);
    expect(simulate(bench, writeLogicVerilog(network))).toEqual([
      1,
      'cycle 0: y is x, expected 0',
      'FAIL: 1 mismatches in 2 cycles',
    ]);
  });

  test("ports may have any name, the bench's own included", () => {
    const odd = 'y"%d\\';
    const network = built.network(['step', 'module', 'cycle'], (aig, a, b, c) => ({
      outputs: [port(odd, aig.and(a, b)), port('cycle', c), port('dut', c ^ 1)],
    }));
    const bench = writeTestBench(network.shell, [cycle({ step: 1, module: 1, cycle: 1 }, { [odd]: 0, dut: 0 })]);
    expect(simulate(bench, writeLogicVerilog(network))).toEqual([
      1,
      `cycle 0: ${odd} is 1, expected 0`,
      'FAIL: 1 mismatches in 1 cycles',
    ]);
  });
});

describeWith(['iverilog', 'osu018'], "with a vendor's models, which start unknown", () => {
  test.each([
    ['gcd', 'sync', []],
    ['gcd', 'async', ['-gspecify', '-Ttyp']],
    ['computer', 'sync', []],
  ])('%s passes with the reset %s', (name, reset, flags) => {
    const netlist = mapPlainly(networkOfDeck(name, reset), built.libraryAt(OSU018), built.OSU_CELLS);
    const design = writeStructural(netlist, { cellModels: false, memoryModels: true });
    const bench = writeTestBench(netlist.shell, cyclesOf(name));
    expect(simulate(bench, design, OSU018.replace(/lib$/, 'v'), ...flags)).toEqual([0, 'PASS: 60 cycles']);
  });
});
