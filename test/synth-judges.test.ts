/** Outside tools judge what `synth` and `optimize` write. */
import { join } from 'node:path';
import { expectAbcToEquate, expectYosysToEquate, yosys } from '../packages/formats/netlist/test/judges.ts';
import { abc } from './support/abc.ts';
import { run, succeed } from './support/command.ts';
import { file } from './support/files.ts';
import { describeWith, fixture, OSU018, shared } from './support/needs.ts';
import { produce, SAMPLE_LIBRARY } from './support/synthesis.ts';

describeWith(['corpus', 'berkeley-abc'], 'a netlist file keeps its ports, their order and its function', () => {
  const library = join(shared, 'benchmarks/lib/mcnc.genlib');
  const portsOf = (script, place) =>
    abc(`${script}; print_io`, place)
      .match(/^Primary (in|out)puts.*/gm)
      .map((line) => line.replace(/ +/g, ' '));

  test.each([
    ['iscas85/c17.bench', 'best'],
    ['iscas85/c432.bench', 'default'],
    ['iscas85/c880.bench', 'fast'],
    ['iscas89/s27.bench', 'best'],
    ['iscas89/s298.bench', 'default'],
    ['iscas89/s382.bench', 'fast'],
    ['blif/wim.blif', 'fast'],
    ['blif/bbara.blif', 'default'],
    ['epfl/ctrl.aig', 'default'],
    ['epfl/router.aig', 'fast'],
  ])('%s at the effort %s', (name, effort) => {
    const input = join(shared, 'benchmarks', name);
    for (const [command, output, ...options] of [
      ['optimize', 'small.aig'],
      ['synth', 'cells.blif', '--lib', library],
    ]) {
      const { place, flipFlops } = produce(command, input, [output], '--effort', effort, ...options);
      const ours = `read_genlib ${library}; read ${output}`;
      expect(portsOf(ours, place)).toEqual(portsOf(`read ${input}`, place));
      // ABC's check cannot take the don't-cares of several outputs, and we keep the logic as it is without them.
      abc(`read ${input}; ${name.includes('wim') ? 'exdc_free;' : ''} strash; write_blif 0.blif`, place);
      expectAbcToEquate(place, [ours], flipFlops ? 'dsec' : 'cec');
    }
  });
});

describeWith(['yosys', 'berkeley-abc'], 'Yosys reads each format that it knows, and finds it equal to the RTL', () => {
  const COUNTER = `<SY> COUNT: <TI> P. <TE> UP, LOAD, X(3:0), FULL, LOW. <RE> N(3:0), SAME.
    <BO> FULL = */N, LOW = 0.
    <AU> K: P: SAME <- ^+/(N @ X), ?LOAD? N <- X; ?UP? N <- N @ (*/N(2:0))"(*/N(1:0))"N(0)"1D1... <ENDSY>`;

  test.each([
    ['optimize', 'cadat'],
    ['synth', 'cadat'],
    ['synth', SAMPLE_LIBRARY],
  ])('from %s, case %#', (command, library) => {
    const deck = file('count.ddl', COUNTER);
    const names = ['out.v', 'out.json', 'out.blif', 'out.aig', 'out.aag', 'out.bench'];
    const isMapped = command === 'synth';
    const { place, path } = produce(command, deck, names, '--set', 'N=5', '--lib', library);
    succeed('convert', deck, '--set', 'N=5', '-o', path('rtl.v'));
    // Gates in BLIF need their models, which the Verilog has.
    const cells = isMapped ? 'read_verilog out.v; delete COUNT;' : '';
    expectYosysToEquate(place, 'COUNT', [
      'read_verilog rtl.v',
      'read_verilog out.v',
      'read_json out.json',
      `${cells} read_blif out.blif`,
      ...['aig', 'aag'].map((kind) => `read_aiger -module_name COUNT -clk_name clk out.${kind}`),
    ]);
  });
});

describeWith(['yosys'], 'the models for gated clocks', () => {
  test('keep their starting values in Yosys, and in our reader', () => {
    const deck = file('s.ddl', '<SY> S: <TI> P. <TE> D(2), E. <RE> Q(2). <AU> K: P: ?E? Q <- D...');
    const { place, path } = produce('synth', deck, ['out.v'], '--clocking', 'gated', '--reset', 'none', '--set', 'Q=2');
    yosys('read_verilog out.v; hierarchy -top S; proc; flatten; sat -seq 1 -prove Q 2 -verify', place);
    expect(succeed('sim', path('out.v'), '--cycles', '1', '--watch', 'Q', '--format', 'csv')).toBe('Q\n2\n');
  });
});

describeWith(['sta', 'osu018'], 'OpenSTA', () => {
  test.each([
    ['gcd', 'GCD', ['--reset', 'async', '--goal', 'delay']],
    ['modules', 'MINUTE', ['--modular', '--module-path', fixture('library')]],
  ])('times %s in osu018, and finds about our delay', (name, top, options) => {
    const flags = ['--lib', OSU018, '--no-cell-models', ...options];
    const { path, delay } = produce('synth', fixture(`${name}.ddl`), ['cells.v'], ...flags);
    const script = `read_liberty ${OSU018}
      read_verilog ${path('cells.v')}
      link_design ${top}
      create_clock -period 10 clk
      set_input_delay 0 -clock clk [delete_from_list [all_inputs] [get_ports clk]]
      set_output_delay 0 -clock clk [all_outputs]
      report_worst_slack -digits 3\n`;
    const report = run('sta', ['-no_splash', '-exit', file('time.tcl', script)]);
    expect(report).not.toMatch(/error|warning/i);
    const ratio = delay / (10 - Number(/worst slack (?:max )?(\S+)/.exec(report)[1]));
    expect(Math.abs(Math.log2(ratio))).toBeLessThan(0.5);
  });
});
