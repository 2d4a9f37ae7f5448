import { join } from 'node:path';
import { textOf } from '@decksmith/source';
import { abc } from '../../../../test/support/abc.ts';
import { file, folder, read } from '../../../../test/support/files.ts';
import { describeWith } from '../../../../test/support/needs.ts';
import {
  expectAsInAbc,
  flopsText,
  imported,
  netlistFixture,
  networkAt,
  networkIn,
  portsText,
  testRefusals,
  truthOf,
} from './support.ts';

const HEAD = 'INPUT(a)\nINPUT(b)\nINPUT(c)\nOUTPUT(y)\n';

test.each([
  ['xor(a, b, c)', '01101001'],
  ['XNOR(a, b, c)', '10010110'],
  ['Nand(a, b)', '11111100'],
  ['NOR(a, gnd)', '11110000'],
  ['BUF(c)', '01010101'],
  ['BUFF(b)', '00110011'],
  ['NOT(a)', '11110000'],
  ['MUX(a, b, c)', '01010011'],
  ['vdd', '11111111'],
  ['LUT 0x02 ( a, b, c )', '00001000'],
])('y = %s', (gate, truth) => expect(truthOf(networkIn('a.bench', `${HEAD}y = ${gate}`))).toBe(truth));

test('flip-flops, labels and their places', () => {
  const { shell, labels } = networkAt(netlistFixture('majority.bench'));
  expect(flopsText(shell)).toBe('first=0 second=0 third=0');
  expect(shell.flops.map(({ facility }) => facility)).toEqual([0, 1, 2]);
  expect(shell).toMatchObject({ name: 'majority', clocked: true, clockName: undefined, reset: undefined });
  const origins = [...shell.inputs, shell.flops[0].register, ...Array.from(labels.values(), (one) => one.terminal)];
  expect(origins.map(({ span }) => textOf(span))).toEqual(['line', 'first', 'split', 'all', 'none']);
});

test('any name is a name, and an input may be an output', () => {
  const text =
    'input(__proto__) input(INPUT) output(__proto__) output(constructor) constructor = and(__proto__, INPUT)';
  const { shell } = networkIn('a.bench', text);
  expect([portsText(shell.inputs), portsText(shell.outputs)]).toEqual(['__proto__ INPUT', '__proto__ constructor']);
});

test('an undriven net that nothing depends on is only a warning', () => {
  const { diagnostics } = imported('a.bench', `${HEAD}y = NOT(a)\nspare = NOT(phase)`);
  expect(diagnostics).toMatchObject([{ severity: 'warning', message: 'nothing drives phase' }]);
});

testRefusals('a.bench', [
  ['no-system', 'no ports', '§# nothing'],
  ['syntax', 'expected =', `${HEAD}y §AND(a, b)`],
  ['syntax', 'the file ends', `${HEAD}y = AND(a, §b`],
  ['unknown-cell', 'did you mean NAND?', `${HEAD}y = §NANDD(a, b)`],
  ['argument-count', 'takes 1 input', `${HEAD}y = §NOT(a, b)`],
  ['argument-count', 'at least 1', `${HEAD}y = §AND()`],
  ['bad-constant', 'hexadecimal', `${HEAD}y = LUT §12 (a, b)`],
  ['bad-constant', 'too long', `${HEAD}y = LUT §0x123 (a, b)`],
  ['limit', '16 inputs', `${HEAD}y = LUT §0x1 (${'a,'.repeat(40)}a)`],
  ['unsupported', 'must be gnd', `${HEAD}y = DFFRSE(a, §b, gnd, gnd, gnd)`],
  ['undriven', 'nothing drives d', `${HEAD}y = AND(a, §d)`],
  ['several-drivers', 'a has two drivers', `${HEAD}§a = NOT(b)`],
  ['combinational-loop', 'y <- p <- q <- y', `${HEAD}§y = AND(a, p)\nq = OR(y, c)\np = NOT(q)`],
]);

describeWith(['berkeley-abc'], 'beside ABC', () => {
  test('its multiplexer, and the LUT lines that it writes', () => {
    const gates = file('gates.bench', read(netlistFixture('majority.bench')).replaceAll('DFF', 'DFF0'));
    const luts = join(folder(), 'luts.bench');
    abc(`read ${gates}; strash; if -K 3; write_bench ${luts}`);
    expect(read(luts)).toContain('LUT');
    expectAsInAbc([gates, luts].map((path) => [gates, networkAt(path)]));
  });
});
