/** Yosys and ABC read each format that they know, and prove it equal to the RTL. */
import { join } from 'node:path';
import { writeGenlib } from '@decksmith/format-library';
import { genericFlipFlop } from '@decksmith/logic';
import { abc } from '../../../../test/support/abc.ts';
import { run } from '../../../../test/support/command.ts';
import { read } from '../../../../test/support/files.ts';
import { describeWith, OSU018 } from '../../../../test/support/needs.ts';
import * as write from '../src/index.ts';
import { edifAsVerilog, readEdif } from './edif-reader.ts';
import { expectAbcToEquate, expectYosysToEquate, folderOf, yosys } from './judges.ts';
import * as built from './netlists.ts';

const { deck, mapPlainly, nested, networkOfDeck, SAMPLE, SAMPLE_PATH, zoo } = built;
const LIBRARY = `read_liberty ${SAMPLE_PATH}`;

const filesOf = (netlist, rtl) => ({
  'rtl.v': rtl,
  'models.v': write.writeStructural(netlist, { cellModels: true, memoryModels: true }),
  'plain.v': write.writeStructural(netlist, { cellModels: false, memoryModels: false }),
  'cells.json': write.writeYosysJson(netlist),
  'edif.v': `${edifAsVerilog(write.writeEdif(netlist))}module _const0_ (output z); assign z = 0; endmodule`,
});
const READERS = [
  'read_verilog rtl.v',
  'read_verilog models.v',
  `${LIBRARY}; read_verilog plain.v`,
  'read_json cells.json',
  `${LIBRARY}; read_verilog edif.v`,
];
const withGenlib = (files, library = SAMPLE) => folderOf({ ...files, 'cells.genlib': writeGenlib(library) });
const ABC_BLIF = 'read_genlib cells.genlib; read_blif cells.blif';

describeWith(['yosys', 'berkeley-abc'], 'a netlist', () => {
  test.each([
    ['of every kind of flip-flop', () => zoo(false), () => built.ZOO_RTL],
    ['of nested and shared modules', nested, () => built.NESTED_RTL],
    ['of a deck', () => mapPlainly(networkOfDeck('gcd', 'sync')), () => write.writeRtl(deck('gcd'), { reset: 'sync' })],
  ])('%s', (_, make, rtl) => {
    const netlist = make();
    const place = withGenlib({ ...filesOf(netlist, rtl()), 'cells.blif': write.writeBlif(netlist) });
    expectYosysToEquate(place, netlist.shell.name, [...READERS, `${LIBRARY}; read_blif cells.blif`]);
    expectAbcToEquate(place, [ABC_BLIF]);
  });

  test.each([[['NAND2']], [['NOR3', 'INV']], [['OR2', 'INV']]])(
    'in BLIF, a gated clock is an enable that is spelt with %j',
    (names) => {
      const library = { ...SAMPLE, cells: SAMPLE.cells.filter(({ name }) => names.includes(name)) };
      const place = withGenlib({ 'rtl.v': built.ZOO_RTL, 'cells.blif': write.writeBlif({ ...zoo(true), library }) });
      expectYosysToEquate(place, 'ZOO', [READERS[0], `${LIBRARY}; read_blif cells.blif`]);
      expectAbcToEquate(place, [ABC_BLIF]);
    },
  );

  test('in BLIF, so is a tie that the library lacks', () => {
    const logic = built.network(['a'], () => ({ outputs: [built.port('low', 0), built.port('high', 1)] }));
    const rtl = 'module m (input a, output low, output high); assign low = 0, high = 1; endmodule';
    const place = withGenlib({ 'rtl.v': rtl, 'cells.blif': write.writeBlif(mapPlainly(logic)) });
    expectYosysToEquate(place, 'm', [READERS[0], `${LIBRARY}; read_blif cells.blif`], 'cec');
    expectAbcToEquate(place, [ABC_BLIF], 'cec');
  });

  const asynchronous = () => {
    const network = networkOfDeck('gcd', 'async');
    const flops = network.shell.flops.map((flop) => ({ ...flop, initial: flop.register.name === 'A' }));
    const rtl = write.writeRtl(deck('gcd'), { reset: 'async' }).replace(/\bA (<?=) 8'd0/g, "A $1 8'd255");
    return [{ ...network, shell: { ...network.shell, flops } }, rtl];
  };

  test('with an asynchronous set and reset', () => {
    const [network, rtl] = asynchronous();
    expectYosysToEquate(folderOf(filesOf(mapPlainly(network), rtl)), 'GCD', READERS);
  });

  test('with generic flip-flops, whose INIT is the value of their reset', () => {
    const [network, rtl] = asynchronous();
    const netlist = mapPlainly(network);
    const flipFlops = netlist.flipFlops.map((flipFlop, index) => ({
      ...flipFlop,
      cell: genericFlipFlop(true),
      inputs: [netlist.shell.flops[index].next, netlist.shell.reset.signal],
    }));
    const place = folderOf(filesOf({ ...netlist, flipFlops }, rtl));
    expectYosysToEquate(place, 'GCD', [READERS[0], READERS[1], READERS[3]]);
  });

  test('memories and elements deep in the hierarchy are instances, or ports of BLIF', () => {
    const netlist = nested(true);
    const blif = write.writeBlif(netlist);
    const place = withGenlib({ ...filesOf(netlist, ''), 'cells.blif': blif });
    const counts =
      'hierarchy -check -top TOP; blackbox =STAGE_M; flatten; select -assert-count 3 t:KEY; select -assert-count 3 t:STAGE_M';
    yosys(
      [READERS[2], READERS[3]].map((script) => `design -reset; ${script}; ${counts}; check -assert`).join('; '),
      place,
    );
    yosys(`${LIBRARY}; read_blif cells.blif; hierarchy -check -top TOP; flatten; check -assert`, place);
    // Beside the top's own ports, each of three stages brings in two nets, and ten nets in all lead out.
    expect(abc(`${ABC_BLIF}; print_stats`, place)).toMatch(/i\/o = +9\/ +12 +lat = +3\b/);
    expect(blif).toContain('# memory BOTH.FIRST.M read_data0=BOTH.FIRST.M_read_data0\n');
    expect(blif).toContain('# element LAST.K O=Y\n');
  });
});

describeWith(['yosys', 'berkeley-abc'], 'a network', () => {
  const logicFiles = (network) => ({
    'logic.v': write.writeLogicVerilog(network),
    'logic.json': write.writeYosysJson(write.networkAsNetlist(network)),
  });
  const bitFiles = (network) => ({
    'logic.blif': write.writeLogicBlif(network),
    'logic.aag': write.writeAiger(network, 'ascii'),
    'logic.aig': write.writeAiger(network, 'binary'),
    'logic.bench': write.writeBench(network),
  });

  test.each([
    ['gcd', 'dsec'],
    ['operators', 'cec'],
  ])('of %s', (name, compare) => {
    const original = networkOfDeck(name, 'none');
    const top = original.shell.name;
    const flops = original.shell.flops.map((flop) => ({ ...flop, initial: flop.register.name === 'B' }));
    const network = { ...original, shell: { ...original.shell, flops } };
    const rtl = write.writeRtl(deck(name), { reset: 'none' }).replace("B = 8'd0", "B = 8'd255");
    const place = folderOf({ 'rtl.v': rtl, ...logicFiles(network), ...bitFiles(network) });
    const aiger = (extension) =>
      `read_aiger -module_name ${top} ${flops.length ? '-clk_name clk ' : ''}logic.${extension}`;
    const readers = [
      'read_verilog logic.v',
      'read_json logic.json',
      'read_blif logic.blif',
      aiger('aag'),
      aiger('aig'),
    ];
    expectYosysToEquate(place, top, [READERS[0], ...readers], compare);
    expectAbcToEquate(place, ['read_blif logic.blif'], compare);
    // These two have no clock among their inputs.
    yosys(
      `read_blif 0.blif; ${flops.length ? 'delete -port w:clk; ' : ''}simplemap t:$dff; write_blif -noalias 0.blif`,
      place,
    );
    expectAbcToEquate(place, ['read_aiger logic.aig', 'read_bench logic.bench; strash; zero'], compare);
  });

  test('with a reset that is asynchronous and active low, and a flip-flop that it does not reach', () => {
    const network = built.latches({ style: 'async', name: 'clear_n', activeLow: true });
    const rtl = `module m (input ck, input clear_n, input d, output y);
      reg a = 0, b = 1, c;
      always @(posedge ck or negedge clear_n) if (!clear_n) {a, b} <= 2'b01; else {a, b} <= {d, a & !d};
      always @(posedge ck) c <= !b;
      assign y = b & c;
    endmodule`;
    const place = folderOf({ 'rtl.v': rtl, ...logicFiles(network) });
    const readers = [READERS[0], 'read_verilog logic.v', 'read_json logic.json'];
    expectYosysToEquate(
      place,
      'm',
      readers.map((script) => `${script}; proc; setundef -zero -init`),
    );
  });

  test("the pins of a memory are the same ports in each format, and Verilog has the memory's model", () => {
    const network = networkOfDeck('computer', 'sync');
    const place = folderOf({ ...logicFiles(network), ...bitFiles(network) });
    yosys(
      'read_verilog logic.v; hierarchy -check -auto-top; proc; flatten; check -assert; select -assert-min 1 t:$memwr*',
      place,
    );
    expect(abc('read_bench logic.bench; strash; zero; dsec logic.aig', place)).toContain('Networks are equivalent');
  });

  test('EDIF has the ports, cells and connections that Yosys writes for the same gates', () => {
    const netlist = write.networkAsNetlist(networkOfDeck('gcd', 'sync'));
    const place = folderOf({ 'logic.json': write.writeYosysJson(netlist) });
    yosys('read_json logic.json; write_edif -nogndvcc theirs.edif', place);
    const structure = (text) => {
      const { ports, instances, nets } = readEdif(text).top;
      const pin = ({ instance, port, member }) => `${instance?.name}.${port.name}.${member}`;
      return {
        ports: ports.map(({ name, width, direction }) => [name, width, direction].join()).sort(),
        instances: instances.map(({ name, type }) => [name, type.name].join()).sort(),
        nets: nets.map(({ pins }) => pins.map(pin).sort().join()).sort(),
      };
    };
    expect(structure(write.writeEdif(netlist))).toEqual(structure(read(join(place, 'theirs.edif'))));
  });
});

describeWith(['osu018', 'sta', 'yosys', 'berkeley-abc'], 'without models, in a real library', () => {
  const mapped = (name, reset, isGated?) =>
    write.writeStructural(mapPlainly(networkOfDeck(name, reset), built.libraryAt(OSU018), built.OSU_CELLS, isGated), {
      cellModels: false,
    });

  test.each([
    ['gcd', 'async', true],
    ['computer', 'sync', false],
  ])('OpenSTA links and times %s', (name, reset, isGated) => {
    const script = [
      `read_liberty ${OSU018}`,
      'read_verilog cells.v',
      `link_design ${deck(name).name}`,
      'create_clock -period 100 clk',
      'report_checks',
    ];
    const cwd = folderOf({ 'cells.v': mapped(name, reset, isGated), 'time.tcl': script.join('\n') });
    const output = run('sh', ['-c', 'sta -no_splash -exit time.tcl 2>&1'], { cwd });
    expect(output).toContain('slack (MET)');
    expect(output).not.toMatch(/warning|error/i);
  });

  test('Yosys proves it equal to the RTL', () => {
    const place = folderOf({
      'rtl.v': write.writeRtl(deck('gcd'), { reset: 'async' }),
      'cells.v': mapped('gcd', 'async'),
    });
    expectYosysToEquate(place, 'GCD', [READERS[0], `read_liberty -ignore_miss_func ${OSU018}; read_verilog cells.v`]);
  });
});
