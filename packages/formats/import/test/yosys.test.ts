import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { readLibrary } from '@decksmith/format-library';
import { Random, SourceFile } from '@decksmith/source';
import { run } from '../../../../test/support/command.ts';
import { file, folder, read } from '../../../../test/support/files.ts';
import { describeWith, OSU018 } from '../../../../test/support/needs.ts';
import {
  errorsOf,
  expectAsInAbc,
  expectAsInIcarus,
  flopsText,
  netlistFixture,
  networkAt,
  networkIn,
  portsText,
  testRefusals,
  truthOf,
} from './support.ts';

/** A module with the inputs a, b and c on the bits 2 to 4, and the output y on bit 5. */
const json = (cells, more = '') =>
  `{"modules": {"m": {"ports": {"a": {"direction": "input", "bits": [2]}, "b": {"direction": "input", "bits": [3]},
  "c": {"direction": "input", "bits": [4]}, "y": {"direction": "output", "bits": [5]}},
  "cells": {${cells}}${more}}}}`;
const cell = (type, connections, parameters = {}, name = '§"g"') =>
  `${name}: ${JSON.stringify({ type, parameters, connections })}`;
const resetTo0 = (reset, name, output) => cell('$_DFF_PP0_', { C: [2], R: [reset], D: [5], Q: [output] }, {}, name);

test('numbers as parameters, comments, x and any name', () => {
  const lut = cell('$lut', { A: [2, 3, 'x'], Y: [5] }, { LUT: 0b11110010 }, '/* note */ "__proto__"');
  expect(truthOf(networkIn('a.json', json(lut)))).toBe('00001100');
});

test('$bmux chooses among words', () => {
  const bmux = cell('$bmux', { A: ['0', 3, '1', 4], S: [2], Y: [6, 5] }, {}, '"g"');
  expect(truthOf(networkIn('a.json', json(bmux)))).toBe('00110101');
});

testRefusals('a.json', [
  ['syntax', 'no "modules"', '§{"name": "package"}'],
  ['syntax', 'the file ends', '{"modules": {§'],
  ['syntax', 'the end of the file', '{"modules": {}} §}'],
  ['syntax', 'escapes', '{§"\\q": 1}'],
  ['syntax', 'must be an object', '{§"modules": []}'],
  ['limit', 'nested', `${'['.repeat(401)}§[`],
  ['duplicate-name', 'given twice', '{"modules": {"m": {}, §"m": {}}}'],
  ['several-systems', 'm or n', '{"modules": {"m": {}, §"n": {}}}'],
  ['unsupported', 'inout', '{"modules": {"m": {"ports": {§"p": {"direction": "inout", "bits": ["0"]}}}}}'],
  ['unsupported', 'three-state', '{"modules": {"m": {"ports": {"p": {"direction": "output", §"bits": ["z"]}}}}}'],
  ['undriven', 'nothing drives y', json('').replace('"y"', '§"y"')],
  ['unknown-cell', '--lib', json(cell('NAND2X1', {}))],
  ['unknown-cell', '$assert cannot be read; remove it in Yosys with: chformal -remove', json(cell('$assert', {}))],
  ['unknown-cell', 'maccmap', json(cell('$macc', {}))],
  ['unknown-cell', 'tribuf -logic', json(cell('$tribuf', {}))],
  ['unknown-cell', 'techmap', json(cell('$_DFF_PPPP_', {}))],
  ['unsupported', 'level-sensitive', json(cell('$dlatch', {}))],
  ['unsupported', 'tests for x', json(cell('$eqx', { A: [2], B: ['x'], Y: [5] }, {}, '"g"').replace('"B"', '§"B"'))],
  ['missing-parameter', 'LUT', json(cell('$lut', { A: [2], Y: [5] }))],
  ['bad-target', 'only a net', json(cell('$_NOT_', { A: [2], Y: ['1'] }))],
  ['limit', 'gates', json(cell('$lut', { A: Array(40).fill(2), Y: [5] }, { LUT: 1 }))],
  ['limit', '4096', json(cell('$not', { A: [2], Y: [5] }, { Y_WIDTH: 1e9 }))],
  ['limit', 'words', json(cell('$mem_v2', {}, { SIZE: 2 ** 30, WIDTH: 1, ABITS: 30 }))],
  ['undeclared', 'no memory ram', json(cell('$memrd', {}, { MEMID: '\\ram' }))],
  ['unsupported-clock', 'falling edge of a', json(cell('$_DFF_N_', { C: [2], D: [3], Q: [5] }))],
  ['unsupported-reset', 'c is a second', json(`${resetTo0(3, '"f"', 5)}, ${resetTo0(4, '§"g"', 6)}`)],
  ['unsupported-reset', 'not straight from an input', json(resetTo0(5, '§"g"', 5))],
  [
    'unsupported-reset',
    'when it is 1 and others when it is 0',
    json(`${resetTo0(3, '"f"', 5)}, ${cell('$_DFF_PN0_', { C: [2], R: [3], D: [5], Q: [6] })}`),
  ],
  ['unsupported-reset', 'both', json(cell('$_DFFSR_PPP_', { C: [2], S: [3], R: [4], D: [5], Q: [5] }))],
  [
    'unsupported-reset',
    'starts at 1, but its reset makes it 0',
    json(resetTo0(3, '§"g"', 5), ', "netnames": {"y": {"bits": [5], "attributes": {"init": "1"}}}'),
  ],
]);

/** Runs a script in which `@name` is a file to write, and returns those files. */
function yosys(script) {
  const place = folder();
  run('yosys', ['-q', '-p', script.replaceAll('@', '')], { cwd: place });
  return script.match(/(?<=@)[\w.]+/g).map((name) => join(place, name));
}

describeWith(['yosys', 'iverilog'], 'what Yosys writes does as its source in Icarus', () => {
  test('arithmetic and registers, from words down to gates and tables', () => {
    const source = netlistFixture('datapath.v');
    const networks = yosys(`read_verilog ${source}; hierarchy -top datapath; proc; write_json @proc.json; opt;
      write_json @opt.json; prep; write_json -compat-int @prep.json; alumacc; maccmap; write_json @alu.json; synth;
      write_json @gates.json; write_verilog @gates.v; write_verilog -noexpr @cells.v; flatten; design -save gates;
      abc -lut 4; write_json @lut.json; write_verilog @lut.v; design -load gates; abc -sop; write_json @sop.json`).map(
      (path) => networkAt(path),
    );
    expectAsInIcarus(networks, [source], 100);

    const { shell } = networks[2];
    expect(portsText(shell.inputs)).toBe('clear load op[2:0] a[5:0] b[3:0] rising[4:7]');
    expect(portsText(shell.outputs)).toContain('result[6:0] total[9:4] last[3:0]');
    expect(shell).toMatchObject({ clockName: 'clk', reset: { style: 'async', name: 'rst_n', activeLow: true } });
    const ofRegister = (name) => shell.flops.filter(({ register }) => register.name === name);
    expect(flopsText({ flops: ofRegister('last') })).toBe('last[0]=1 last[1]=0 last[2]=0 last[3]=1');
    expect(ofRegister('last').every(({ unreset, enable }) => unreset && enable !== undefined)).toBe(true);
    expect(ofRegister('total').map(({ initial, uninitialized }) => uninitialized && +initial)).toEqual([
      1, 0, 1, 0, 0, 1,
    ]);
    expect(new Set(shell.flops.map(({ facility }) => facility)).size).toBe(3);
  });

  test('memories, as port cells, as one cell, and with clocked reads', () => {
    const source = netlistFixture('memories.v');
    const paths = yosys(`read_verilog ${source}; proc; opt_clean; write_json @proc.json; opt; write_json @opt.json;
      memory -nomap; opt; write_json @collected.json; memory_unpack; write_json @unpacked.json`);
    const networks = paths.map((path) => networkAt(path));
    expectAsInIcarus(networks, [source]);
    expect(networks[2].shell.memories.map(({ name, words, width }) => `${name} ${words}x${width}`).sort()).toEqual([
      'shared 4x4',
      'split 4x4',
      'squares 4x3',
    ]);
  });

  test("each cell at random widths and signs, beside Yosys's own models", () => {
    const models = join(realpathSync(run('which', ['yosys']).trim()), '../../share/yosys');
    const source = file('cells.v', everyCell());
    const [path] = yosys(`read_verilog -icells ${source}; write_json @cells.json`);
    expectAsInIcarus(
      [networkAt(path), networkAt(source)],
      [source, join(models, 'simlib.v'), join(models, 'simcells.v')],
    );
  });

  test('names that Yosys marks, and a top module that nothing marks', () => {
    const text = `module m(input \\1 , \\$a , output y); n #(1) u(\\1 , y); endmodule
      module n #(parameter P = 0) (input a, output y); assign y = a ^ P; endmodule`;
    const [path] = yosys(`read_verilog ${file('m.v', text)}; prep; write_json @m.json`);
    expect(portsText(networkAt(path).shell.inputs)).toBe('1 $a');
    expect(truthOf(networkAt(path))).toBe('1100');
  });

  test.each([
    [
      'hierarchy -top',
      'module m(output y); n #(.P(1)) u(.y(y)); endmodule module n #(parameter P = 0) (output y); assign y = P; endmodule',
    ],
    ['one bit of the vector k', 'module m(input [1:0] k, output reg y); always @(posedge k[0]) y <= k[1]; endmodule'],
    [
      'different clocks',
      `module m(input c, d, a, output y); reg r [0:1]; assign y = r[a];
      always @(posedge c) r[a] <= 0; always @(posedge d) r[a] <= 1; endmodule`,
    ],
    [
      'a loop with no storage',
      'module m(input c, a, output y); reg r [0:1]; assign y = r[y]; always @(posedge c) r[a] <= a; endmodule',
    ],
  ])('refused: %s', (words, text) => {
    const [path] = yosys(`read_verilog ${file('m.v', text)}; proc; opt_clean; write_json @m.json`);
    const [{ message, hint }] = errorsOf('m.json', read(path));
    expect(`${message} ${hint}`).toContain(words);
  });
});

describeWith(['yosys', 'berkeley-abc'], 'its BLIF', () => {
  test('with word-level and single-bit cells equals that with covers', () => {
    const source = file(
      'sum.v',
      `module sum(input signed [2:0] a, b, output [3:0] y, copy);
        assign y = a < b ? a * b : a - 2'sd1, copy = y;
      endmodule`,
    );
    const flags = '-icells -conn -cname -param -attr -impltf';
    const [words, gates, covers] = yosys(`read_verilog ${source}; prep; write_blif ${flags} @words.blif; synth;
      write_blif ${flags} @gates.blif; write_blif @covers.blif`);
    expectAsInAbc([words, gates, covers].map((path) => [covers, networkAt(path)]));
  });
});

describeWith(['yosys', 'iverilog', 'osu018'], "a real library's cells", () => {
  test('in the JSON and the Verilog that Yosys maps', () => {
    const source = file(
      'ring.v',
      `module ring(input clk, rst, input [3:0] a, output reg [3:0] q);
        always @(posedge clk or posedge rst) if (rst) q <= 5; else if (a[0]) q <= q + a;
      endmodule`,
    );
    const paths = yosys(`read_verilog ${source}; synth; dfflibmap -liberty ${OSU018}; abc -liberty ${OSU018};
      opt_clean; write_verilog @ring.v; read_liberty -lib ${OSU018}; write_json @ring.json`);
    const library = readLibrary(new SourceFile(OSU018, read(OSU018)));
    const networks = paths.map((path) => networkAt(path, { library }));
    expect(networks[1].shell.reset).toMatchObject({ name: 'rst', activeLow: false });
    expectAsInIcarus(networks, [source]);
  });
});

/** A module with an output for each output of many of Yosys's cells, whose inputs are random bits of one vector. */
function everyCell() {
  const random = new Random(3);
  const [ports, cells] = [[], []];
  const bits = (width) => `{${Array.from({ length: width }, () => `in[${random.below(24)}]`).join()}}`;
  const place = (type, parameters, inputs, outputs, controls = []) => {
    const pins = [
      ...Object.entries(inputs).map(([pin, width]) => `.${pin}(${bits(width)})`),
      ...Object.entries(outputs).map(([pin, width]) => {
        const name = `${type.replace(/\W/g, '')}_${ports.length}`;
        ports.push(`output [${width - 1}:0] ${name}`);
        return `.${pin}(${name})`;
      }),
    ];
    const values = Object.entries(parameters).map(([name, value]) => `.${name}(${value})`);
    cells.push(`\\$${type} ${values.length ? `#(${values})` : ''} u${cells.length} (${[...pins, ...controls]});`);
  };
  const each = (types, body) => types.split(/\s+/).forEach((type) => [0, 1, 0, 1].forEach((sign) => body(type, sign)));
  const width = () => 2 + random.below(5);
  const binary = (type, A_SIGNED, B_SIGNED, inputs = {}, outputs = []) => {
    const [A, B, Y] = [width(), /sh|pow/.test(type) ? 3 : width(), type === 'shiftx' ? 2 : width()];
    const results = Object.fromEntries(['Y', ...outputs].map((pin) => [pin, Y]));
    place(type, { A_SIGNED, B_SIGNED, A_WIDTH: A, B_WIDTH: B, Y_WIDTH: Y }, { A, B, ...inputs }, results);
  };
  each('not pos neg reduce_and reduce_or reduce_xor reduce_xnor reduce_bool logic_not', (type, A_SIGNED) => {
    const [A, Y] = [width(), width()];
    place(type, { A_SIGNED, A_WIDTH: A, Y_WIDTH: Y }, { A }, { Y });
  });
  each(
    'and or xor xnor add sub mul div mod divfloor modfloor lt le eq ne eqx nex ge gt logic_and logic_or',
    (type, sign) => binary(type, sign, sign),
  );
  each('shl shr sshl sshr', (type, sign) => binary(type, sign, 0));
  each('shift', (type, sign) => [0, 1].forEach((other) => binary(type, sign, other)));
  each('pow', (type, sign) => binary(type, sign, sign));
  each('shiftx', (type, sign) => binary(type, 0, sign));
  each('alu', (type, sign) => binary(type, sign, sign, { CI: 1, BI: 1 }, ['X', 'CO']));
  place('fa', { WIDTH: 3 }, { A: 3, B: 3, C: 3 }, { X: 3, Y: 3 });
  place('lcu', { WIDTH: 4 }, { P: 4, G: 4, CI: 1 }, { CO: 4 });
  place('mux', { WIDTH: 3 }, { A: 3, B: 3, S: 1 }, { Y: 3 });
  place('pmux', { WIDTH: 2, S_WIDTH: 3 }, { A: 2, B: 6, S: 3 }, { Y: 2 });
  // The model in Yosys 0.23 is right only for words of one bit.
  place('bmux', { WIDTH: 1, S_WIDTH: 3 }, { A: 8, S: 3 }, { Y: 1 });
  place('demux', { WIDTH: 3, S_WIDTH: 2 }, { A: 3, S: 2 }, { Y: 12 });
  place('slice', { OFFSET: 2, A_WIDTH: 6, Y_WIDTH: 3 }, { A: 6 }, { Y: 3 });
  place('concat', { A_WIDTH: 2, B_WIDTH: 3 }, { A: 2, B: 3 }, { Y: 5 });

  const single = (pins) => Object.fromEntries(Array.from(pins, (pin) => [pin, 1]));
  const gates = { BUF: 'A', NOT: 'A', NMUX: 'ABS', MUX: 'ABS', MUX4: 'ABCDST', MUX8: 'ABCDEFGHSTU' };
  for (const name of 'AND NAND OR NOR XOR XNOR ANDNOT ORNOT'.split(' ')) gates[name] = 'AB';
  Object.assign(gates, { AOI3: 'ABC', OAI3: 'ABC', AOI4: 'ABCD', OAI4: 'ABCD', MUX16: 'ABCDEFGHIJKLMNOPSTUV' });
  for (const [name, pins] of Object.entries(gates)) place(`_${name}_`, {}, single(pins), { Y: 1 });
  const flipFlops = { DFF_P: 'D', DFFE_PN: 'DE', SDFF_PN1: 'DR', SDFFE_PP0N: 'DRE', SDFFCE_PN1P: 'DRE' };
  for (const [name, pins] of Object.entries(flipFlops)) place(`_${name}_`, {}, single(pins), { Q: 1 }, ['.C(clk)']);
  place('_DFFE_PP1N_', {}, single('DE'), { Q: 1 }, ['.C(clk)', '.R(rst)']);
  place('_DFFSRE_PNPP_', {}, single('DE'), { Q: 1 }, ['.C(clk)', '.R(rst)', ".S(1'b1)"]);
  place('_ALDFF_PP_', {}, single('D'), { Q: 1 }, ['.C(clk)', '.L(rst)', ".AD(1'b1)"]);
  return `module cells(input clk, rst, input [23:0] in, ${ports.join(',\n')});\n${cells.join('\n')}\nendmodule`;
}
