import { join } from 'node:path';
import { cadatLibrary } from '@decksmith/format-library';
import { abc } from '../../../../test/support/abc.ts';
import { folder } from '../../../../test/support/files.ts';
import { describeWith } from '../../../../test/support/needs.ts';
import {
  expectAsInAbc,
  expectAsInIcarus,
  flopsText,
  netlistFixture,
  networkAt,
  networkIn,
  outputsOf,
  portsText,
  testRefusals,
  truthOf,
} from './support.ts';

const around = (body, others = '') => `module m(input a, b, input [3:0] v, output y);\n${body}\nendmodule\n${others}`;
const BUFFER = 'module n(input i, output o); assign o = i; endmodule';

test('ports keep their names, order and numbers', () => {
  const { shell } = networkAt(netlistFixture('gates.v'));
  expect(portsText(shell.inputs)).toBe('a[3:0] b[1:4] odd.name');
  expect(portsText(shell.outputs)).toBe('y[3:0] z[2:-1] wide[7:0] flags[9:0] q[1:0] held');
  expect(flopsText(shell)).toBe('q[0]=1 q[1]=0 held=1');
  expect(shell.flops.map(({ unreset }) => !!unreset)).toEqual([false, false, true]);
  expect(shell).toMatchObject({ clockName: 'clk', reset: { name: 'rst_n', activeLow: true } });
});

test('a sum of 50,000 terms needs no depth', () => {
  const text = `module m(input a, b, output y); assign y = ${'a & ~b | '.repeat(50_000)}1'b0; endmodule`;
  expect(truthOf(networkIn('a.v', text))).toBe('0010');
});

test('a gated clock is an enable', () => {
  const network = networkIn(
    'a.v',
    `module m(input wait_, ck, d, output reg q = 0);
      nor (low, wait_, ck); not (gated, low);
      always @(posedge gated) q <= d;
    endmodule`,
  );
  expect(network.shell.clockName).toBe('ck');
  expect(network.shell.flops[0].enable).toBe(network.shell.inputs[0].bits[0] ^ 1);
  const rows = ['11', '01', '10', '00', '00'].map((row) => [...row]);
  expect(outputsOf(network, rows).join('')).toBe('00110');
});

test('an empty module is a black box', () => {
  const body = 'wire [1:0] got; rom r(.address(v[2:0]), .data(got)); assign y = ^got;';
  const { shell } = networkIn('a.v', around(body, 'module rom(input [2:0] address, output [1:0] data); endmodule'));
  expect([portsText(shell.inputs), portsText(shell.outputs)]).toEqual(['a b v[3:0] got[1:0]', 'y r_address[2:0]']);
});

const YOSYS = "yosys -p 'read_verilog a.v; prep -auto-top; write_json design.json'";

testRefusals(
  'a.v',
  [
    ...[
      'assign y = a §+ b;',
      'assign y = v §< 3;',
      'assign y = v[§a];',
      'assign y = §f(a);',
      "assign y = §4'sb1111;",
      'assign y = {§a{b}};',
      'wire §signed [1:0] s;',
      '§always @* y = a;',
      '§always @(a or b) y = a;',
      '§always @(posedge a or posedge b) y <= v;',
      'always @(posedge a) y §= b;',
      'always @(posedge a) §case (v) endcase',
      'always @(posedge a or posedge b) if (b) begin if (v) §y <= 0; end else y <= 1;',
      '§always_ff @(posedge a) y <= b;',
      'initial if (§a) y = 0;',
      'reg [3:0] §words [0:7];',
      '§generate',
      '§function f;',
      '§defparam u.P = 1;',
      '§bufif1 (y, a, b);',
      '§wand w;',
      '§`ifdef FAST',
      'n §u [1:0] (a, y);',
      'assign y = §"text";',
    ].map((body) => ['unsupported', YOSYS, around(body)]),
    ['unsupported', 'inout port that its module drives', 'module m(input a, inout §p); assign p = a; endmodule'],
    [
      'unsupported',
      'inout port of a black box',
      'module m(input a); b i(a); endmodule (* blackbox *) module b(inout §p); endmodule',
    ],
    ['unsupported', 'three-state', around("assign y = a ? b : §1'bz;")],
    ['unsupported', 'order of the pins', around('§C1220 g(a, b, y);')],
    ['syntax', 'not closed', around('§/* open')],
    ['syntax', 'expected ;', around('assign y = a §b;')],
    ['syntax', 'the file ends', 'module m;§'],
    ['bad-constant', 'no whole number', around("assign y = §2'b12;")],
    ['bad-constant', 'needs a width', around('assign y = §99999999999;')],
    ['limit', '4096', around("assign y = §99999'b1;")],
    ['limit', '4096', around('wire [99999:0] §w = 0;')],
    ['limit', '4096', around('assign y = §{4000{v}};')],
    ['limit', 'nested', around(`assign y = ${'('.repeat(401)}§a`)],
    ['out-of-range', 'declared as [3:0]', around('assign y = §v[4];')],
    ['out-of-range', 'no such bits', around('assign y = §v[0:1];')],
    ['undeclared', 'w is not declared', around('assign y = §w[0];')],
    ['undeclared', 'no direction', 'module m(§p); endmodule'],
    ['undeclared', 'not among the ports', around('input §c; assign y = c;')],
    ['undeclared', 'no parameter P', around('§n #(.P(1)) u(a, y);', BUFFER)],
    ['not-constant', 'constant', around('reg r = §a;')],
    ['duplicate-name', 'declared twice', around('wire w; wire §w;')],
    ['duplicate-name', 'two instances', around('n u(a, y); n §u(a, w);', BUFFER)],
    ['duplicate-name', 'given twice', around('n u(.i(a), .§i(b));', BUFFER)],
    ['argument-count', 'only 2 ports', around('n u(a, y, §b);', BUFFER)],
    ['argument-count', 'at least one input', around('§and (y);')],
    ['width-mismatch', 'given 4', around('n u(.§i(v), .o(y));', BUFFER)],
    ['width-mismatch', 'given 4', around('and (y, a, §v);')],
    ['unknown-pin', 'no pin q', around('n u(.i(a), .§q(y));', BUFFER)],
    ['unknown-cell', '--lib', around('§NAND2X1 g(.A(a), .B(b), .Y(y));')],
    ['bad-target', 'only a net', around('§n u(a, ~y);', BUFFER)],
    ['undriven', 'nothing drives typo', around('assign y = §typo;')],
    ['several-drivers', 'y has two', around('assign y = a, §y = b;')],
    ['combinational-loop', 'y <- w <- y', around('assign §y = w & a; n u(y, w);', BUFFER)],
    ['recursion', 'm > m', around('§m u();')],
    ['several-systems', '--top', around('assign y = a;', BUFFER.replace('n(', '§n('))],
    ['unsupported-clock', 'falling edge', around('always @(negedge a) §y <= b;')],
    ['unsupported-clock', 'vector v', around('always @(posedge v[0]) §y <= b;')],
    [
      'unsupported-clock',
      'used as data',
      'module m(input c, output §y); always @(posedge c) q <= ~q; assign y = q & c; endmodule',
    ],
    ['unsupported-reset', 'vector v', around('always @(posedge a, posedge v[1]) if (v[1]) y <= 0; else §y <= b;')],
    ['unsupported-reset', 'both', around('always @(posedge a, posedge b) if (b) y <= v; else §y <= 0;')],
  ],
  { library: cadatLibrary() },
);

describeWith(['iverilog'], 'beside Icarus', () => {
  test('every form', () => expectAsInIcarus([networkAt(netlistFixture('gates.v'))], [netlistFixture('gates.v')]));
});

describeWith(['berkeley-abc'], 'beside ABC', () => {
  test('the Verilog that it writes', () => {
    const [source, path] = [netlistFixture('tally.blif'), join(folder(), 'tally.v')];
    abc(`read ${source}; strash; write_verilog ${path}`);
    const network = networkAt(path);
    expect(network.shell.clockName).toBe('clock');
    expectAsInAbc([[source, network]]);
  });
});
