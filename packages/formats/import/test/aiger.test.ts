import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { abc } from '../../../../test/support/abc.ts';
import { file, folder } from '../../../../test/support/files.ts';
import { describeWith } from '../../../../test/support/needs.ts';
import {
  errorsOf,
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

const bytes = (text) => Buffer.from(text, 'latin1');

test('gates in any order, symbols and a latch that starts at 1', () => {
  const network = networkAt(netlistFixture('toggle.aag'));
  expect([portsText(network.shell.inputs), portsText(network.shell.outputs)]).toEqual(['flip', 'lamp']);
  expect(flopsText(network.shell)).toBe('state=1');
  expect(outputsOf(network, [[0], [1], [0], [1], [1]]).join('')).toBe('11001');
});

test('a latch that resets to itself is uninitialized, and a bad state is an output', () => {
  const { shell } = networkIn('a.aag', 'aag 2 1 1 1 0 1\n2\n4 2 4\n4\n5\nb0 alarm\no0 seen\nl0 held\n');
  expect([flopsText(shell), portsText(shell.outputs)]).toEqual(['held=x', 'seen alarm']);
});

test('variables may be numbered far apart', () => {
  expect(truthOf(networkIn('a.aag', 'aag 4000000000 2 0 1 1\n2\n8000000000\n7\n6 2 8000000001\n'))).toBe('1101');
});

test('binary gates may look like line ends, and symbols are UTF-8', () => {
  const network = networkIn('a.aig', bytes('aig 7 6 0 1 1\n14\n\x0a\x01o0 gr\xc3\xbcn\nc\n\xff\x00'));
  expect(network.shell.outputs[0].name).toBe('grün');
  expect(truthOf(network)).toBe(`${'0'.repeat(16)}${'1'.repeat(16)}${'0'.repeat(32)}`);
});

test('a chain of 100,000 gates becomes a design that runs', () => {
  const count = 100_000;
  const gates = Array.from({ length: count }, (_, at) => `${2 * at + 8} ${2 * at + 7} ${2 + 2 * (at % 2)}`).reverse();
  const text = [`aag ${count + 3} 3 0 1 ${count}`, 2, 4, 6, 2 * count + 6, ...gates].join('\n');
  const chain = (a, b, c) => gates.reduce((value, _, at) => (1 - value) & (at % 2 ? b : a), c);
  const expected = Array.from({ length: 8 }, (_, row) => chain(row >> 2, (row >> 1) & 1, row & 1));
  expect(truthOf(networkIn('deep.aag', text))).toBe(expected.join(''));
});

testRefusals('a.aag', [
  ['syntax', 'starts with aag', '§hello'],
  ['syntax', 'M I L O A', 'aag §1 1 0\n'],
  ['syntax', '1 variables for 2', 'aag §1 2 0 0 0\n2\n4\n'],
  ['syntax', 'too short', 'aag §3000000 0 0 0 3000000\n'],
  ['limit', 'more than', 'aag §900000000 900000000 0 0 0\n'],
  ['unsupported', "ABC's fold", 'aag §1 1 0 0 0 1 1\n2\n2\n3\n'],
  ['unsupported', 'justice', 'aag §1 1 0 0 0 0 0 1\n2\n1\n2\n'],
  ['unsupported', 'fairness', 'aag §1 1 0 0 0 0 0 0 1\n2\n2\n'],
  ['syntax', 'even literal', 'aag 1 1 0 0 0\n§3\n'],
  ['syntax', 'starts at 2', 'aag 2 1 1 0 0\n2\n§4 2 2\n'],
  ['syntax', '3 numbers', 'aag 2 1 0 1 1\n2\n4\n§4 2\n'],
  ['out-of-range', 'literal 8', 'aag 1 1 0 1 0\n2\n§8\n'],
  ['undriven', 'literal 4', 'aag 2 1 0 1 0\n2\n§4\n'],
  ['several-drivers', 'two drivers', 'aag 2 1 0 1 1\n2\n2\n§2 1 1\n'],
  ['combinational-loop', 'literal 4 <- literal 6 <- literal 4', 'aag 3 1 0 1 2\n2\n4\n§4 6 2\n6 4 2\n'],
  ['syntax', 'a symbol', 'aag 1 1 0 1 0\n2\n2\n§2\n'],
  ['out-of-range', 'no i1', 'aag 1 1 0 1 0\n2\n2\n§i1 a\n'],
  ['duplicate-name', 'named twice', 'aag 1 1 0 1 0\n2\n2\ni0 a\n§i0 b\n'],
  ['duplicate-name', 'two ports', 'aag 1 1 0 1 0\n2\n3\ni0 a\n§o0 a\n'],
]);

test.each([
  ['must be unused', 'aig 3000000 3000000 0 0 0\n'],
  ['ends within AND gate 1', 'aig 3 2 0 1 1\n6\n\x82\x80'],
  ['damaged', 'aig 3 2 0 1 1\n6\n\x00\x00'],
  ['damaged', 'aig 3 2 0 1 1\n6\n\x02\x05'],
  ['damaged', `aig 3 2 0 1 1\n6\n${'\x80'.repeat(400)}\x01\x01`],
])('a binary file is refused: %s', (words, text) => {
  expect(errorsOf('a.aig', bytes(text))[0].message).toContain(words);
});

describeWith(['berkeley-abc'], 'beside ABC', () => {
  test('ports with no symbols have its names', () => {
    const paths = ['', 'i3 named\n'].map((symbols) =>
      file('a.aig', bytes(`aig 13 11 1 1 1\n26\n26\n\x02\x04${symbols}`)),
    );
    expectAsInAbc(paths.map((path) => [path, networkAt(path)]));
  });

  test('what it writes', () => {
    const [source, path] = [netlistFixture('tally.blif'), join(folder(), 'tally.aig')];
    abc(`read ${source}; strash; write_aiger -s ${path}`);
    expectAsInAbc([[source, networkIn('tally.aig', readFileSync(path))]]);
  });
});
