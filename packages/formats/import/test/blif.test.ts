import { join } from 'node:path';
import { cadatLibrary, readLibrary, writeGenlib } from '@decksmith/format-library';
import { SourceFile, UsageError } from '@decksmith/source';
import { abc } from '../../../../test/support/abc.ts';
import { file, folder, read } from '../../../../test/support/files.ts';
import { describeWith } from '../../../../test/support/needs.ts';
import {
  expectAsInAbc,
  flopsText,
  netlistFixture,
  networkAt,
  networkIn,
  outputsOf,
  portsText,
  testRefusals,
  truthOf,
} from './support.ts';

const HEAD = '.model m\n.inputs a b\n.outputs y\n';
const GENLIB = `GATE inv 1 O=!a; PIN * INV 1 999 1 0 1 0
GATE nand2 2 O=!(a*b); PIN * INV 1 999 1 0 1 0
GATE less 2 O=!a*b; PIN * UNKNOWN 1 999 1 0 1 0
LATCH dff 5 Q=D; PIN D NONINV 1 999 1 0 1 0 SEQ Q ANY RISING_EDGE CONTROL CK 1 999 1 0 1 0`;
const library = readLibrary(new SourceFile('small.genlib', GENLIB));
const blif = (text, options = {}) => networkIn('a.blif', text, options);

test('a hierarchy is flattened, and the clock leaves the inputs', () => {
  const network = networkAt(netlistFixture('tally.blif'));
  const { shell } = network;
  expect([shell.clockName, portsText(shell.inputs), portsText(shell.outputs), flopsText(shell)]).toEqual([
    'clk',
    'step[1:0]',
    'total[1:0] overflow',
    'total[1]=1 total[0]=0',
  ]);
  expect(outputsOf(network, [[1], [3], [2], [0]]).join(' ')).toBe('2,0 3,1 2,1 0,0');
});

test('the top model can be chosen', () => {
  expect(truthOf(networkAt(netlistFixture('tally.blif'), { top: 'differ' }))).toBe('0110');
  expect(() => networkAt(netlistFixture('tally.blif'), { top: 'none' })).toThrow(UsageError);
});

test.each([
  ['.names y', '0000'],
  ['.names y\n1', '1111'],
  ['.names y\n0', '0000'],
  ['.names a b y', '0000'],
  ['.names a \\\r\n b y # both\r\n1- 0\r\n', '1100'],
  ['.names a b y\n10 1\n.exdc\n.names a b y\n11 1\n.end', '0010'],
  ['.start_kiss\n.i 1\n0 s s 1\n.end_kiss\n.default_input_arrival 0 0\n.conn b y\n.attr src "x"', '0101'],
  ['.gate less O=y b=a a=b', '0010'],
  ['.gate _const1_ z=y', '1111'],
  ['.subckt $_ORNOT_ A=$false B=b Y=y\n.cname g', '1010'],
  ['.subckt $lt A[0]=a A[1]=b B=$true Y=y\n.param A_SIGNED 1\n.param B_SIGNED 1', '0100'],
])('%j', (body, truth) => expect(truthOf(blif(HEAD + body, { library }))).toBe(truth));

test.each([
  ['.latch a y', 'y=x', undefined],
  ['.latch a y 1', 'y=1', undefined],
  ['.latch a y re NIL 2', 'y=x', undefined],
  ['.latch a y re b 3', 'y=x', 'b'],
  ['.clock phi\n.latch a y 0', 'y=0', 'phi'],
  ['.names b n\n0 1\n.latch a y fe n 0', 'y=0', 'b'],
  ['.mlatch dff Q=y D=a b 1', 'y=1', 'b'],
  ['.mlatch dff D=a Q=y NIL', 'y=x', undefined],
  ['.subckt $_DFF_P_ C=b D=a Q=y', 'y=x', 'b'],
])('%j', (body, flops, clock) => {
  const network = blif(HEAD + body, { library });
  expect([flopsText(network.shell), network.shell.clockName]).toEqual([flops, clock]);
  expect(
    outputsOf(
      network,
      [1, 0, 1].map((a) => [a, 0]),
    ).slice(1),
  ).toEqual([[1n], [0n]]);
});

test.each([
  ['A[1] A[2] A[3] b', 'A[1:3] b'],
  ['A[1] A[0] B[7]', 'A[1:0] B[7:7]'],
  ['A[0] b A[1]', 'A[0] b A[1]'],
  ['A[0] A[2]', 'A[0] A[2]'],
  ['A[0] A[1] A', 'A[0] A[1] A'],
  ['A[00] A[01]', 'A[00] A[01]'],
  ['y[0] y[1]', 'y[0] y[1]'],
])('the inputs %s are the ports %s', (inputs, ports) => {
  expect(portsText(blif(`.inputs ${inputs}\n.outputs y\n.names y`).shell.inputs)).toBe(ports);
});

test("a black box's pins become ports, except on the clock", () => {
  const box = '.model box\n.inputs ck p q\n.outputs r\n.blackbox\n.end';
  const { shell } = blif(
    `${HEAD}.latch got y re b 0\n.names a sent\n0 1\n.subckt box ck=b p=sent q=a r=got\n.end\n${box}`,
  );
  expect([portsText(shell.inputs), portsText(shell.outputs)]).toEqual(['a got', 'y sent box_q']);
});

const nested = (levels, copies) =>
  Array.from({ length: levels }, (_, at) => `.model m${at}\n${`.subckt m${at + 1}\n`.repeat(copies)}`).join('');

testRefusals(
  'a.blif',
  [
    ['no-system', 'no module', '§# nothing'],
    ['no-system', 'black box', '.model §m\n.blackbox'],
    ['unknown-declaration', 'did you mean .names?', `${HEAD}§.name a y`],
    ['unsupported', 'another file', `${HEAD}§.search more.blif`],
    ['syntax', 'expected a directive', `${HEAD}§11 1`],
    ['syntax', 'after .end', `${HEAD}.end\n§.names y`],
    ['syntax', 'no .end_kiss', `${HEAD}§.start_kiss`],
    ['syntax', 'an input and an output', `${HEAD}§.latch a`],
    ['syntax', 'no type of latch', `${HEAD}.latch a y §up b`],
    ['syntax', 'cannot start at 4', `${HEAD}.latch a y §4`],
    ['syntax', 'PIN=net', `${HEAD}.gate inv §a O=y`],
    ['syntax', '0, 1 or -', `${HEAD}.names a b y\n§1x 1`],
    ['syntax', 'output is 0 or 1', `${HEAD}.names a b y\n11 §-`],
    ['width-mismatch', 'this row has 1', `${HEAD}.names a b y\n§1 1`],
    ['contradiction', 'both 0 and 1', `${HEAD}.names a b y\n11 1\n00 §0`],
    ['undriven', 'nothing drives y', '.model m\n.outputs §y'],
    ['several-drivers', 'y has two', `${HEAD}.names y\n.names §y`],
    ['combinational-loop', 'y <- y', `${HEAD}.names y §y\n0 1`],
    ['unknown-cell', '--lib', `${HEAD}.gate §xor3 a=a O=y`],
    ['unknown-pin', 'no pin c', `${HEAD}.gate inv a=a §c=b O=y`],
    ['undriven', 'pin b of nand2', `${HEAD}.gate §nand2 a=a O=y`],
    ['duplicate-name', 'connected twice', `${HEAD}.gate inv a=a §a=b O=y`],
    ['duplicate-name', 'defined twice', `${HEAD}.model §m`],
    ['bad-reference', 'no flip-flop', `${HEAD}.mlatch §inv a=a O=y b`],
    ['recursion', 'm > n > m', `${HEAD}.subckt n\n.model n\n.subckt §m`],
    ['limit', 'statements', nested(40, 2).replace('m0', '§m0')],
    ['limit', 'nested', nested(500, 1).replace('m400', '§m400')],
    ['undeclared', 'no output of m', `${HEAD}.names y\n.exdc\n.outputs §z`],
    ['undriven', 'nothing drives c', `${HEAD}.names y\n.exdc\n.names §c y\n1 1`],
    ['unsupported', 'level-sensitive', `${HEAD}.latch a y §ah b`],
    ['unsupported-clock', 'falling edge of b', `${HEAD}.latch a §y fe b`],
    ['unsupported-clock', 'falling edge', `${HEAD}.latch a §y fe NIL`],
    ['unsupported-clock', 'a is a second clock', `${HEAD}.latch y n re b\n.latch n §y re a`],
    ['unsupported-clock', 'used as data', `${HEAD}.latch b §y re b`],
    ['unsupported-clock', 'neither an input', `${HEAD}.names a b g\n11 1\n.latch y §y re g`],
    ['unsupported-clock', 'neither an input', `${HEAD}.names a b g\n00 0\n.latch y §y re g`],
  ],
  { library },
);

describeWith(['berkeley-abc'], 'beside ABC', () => {
  test('the hierarchy, and the gates that it maps', () => {
    const source = file('tally.blif', read(netlistFixture('tally.blif')).replace(/ (re )?clk/g, ''));
    const [cells, mapped] = [file('cadat.genlib', writeGenlib(cadatLibrary())), join(folder(), 'mapped.blif')];
    abc(`read_genlib ${cells}; read ${source}; strash; map; write_blif ${mapped}`);
    expect(read(mapped)).toContain('.gate');
    expectAsInAbc([source, mapped].map((path) => [source, networkAt(path, { library: cadatLibrary() })]));
  });
});
