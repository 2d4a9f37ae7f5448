import { operandsOf } from '@decksmith/ir';
import { translate } from '@decksmith/translate';
import { bitBlast } from '@decksmith/bitblast';
import { designOf, netlistFixture, networkAt, networkIn, outputsOf, portsText, randomRows } from './support.ts';

const namesOf = (list) => list.map(({ name }) => name).join(' ');

test('names are plain and distinct in any case, and ports get theirs first', () => {
  const design = designOf(
    networkIn(
      '7 up.bench',
      'INPUT(a[0]) INPUT(a) INPUT(A) INPUT(22) OUTPUT(q.1) OUTPUT(a) q_1 = DFF(22) q.1 = NOT(q_1)',
    ),
  );
  expect([design.name, namesOf(design.facilities)]).toEqual(['_7_up', 'a_0 a A_2 _22 q_1 a_3 q_1_2']);
  expect(namesOf(design.outputs)).toBe('q_1 a_3');
});

test('vectors stay vectors, and an output that is a register has no terminal', () => {
  const { facilities, outputs } = designOf(networkAt(netlistFixture('tally.blif')));
  expect(portsText(outputs)).toBe('total[1:0] overflow');
  expect(facilities.find(({ name }) => name === 'total')).toMatchObject({ kind: 'register', initial: 2n, width: 2 });
});

test('expressions stay shallow', () => {
  const gates = Array.from({ length: 2000 }, (_, at) => `${2 * at + 8} ${2 * at + 7} ${2 + 2 * (at % 2)}`);
  const { bodies } = designOf(networkIn('deep.aag', ['aag 2003 3 0 1 2000', 2, 4, 6, 4006, ...gates].join('\n')));
  const depthOf = (expr) => 1 + Math.max(0, ...operandsOf(expr).map(depthOf));
  expect(Math.max(...bodies[0].map(({ source }) => depthOf(source)))).toBeLessThan(40);
});

test('it translates, and its reset becomes the last input', () => {
  const network = networkAt(netlistFixture('gates.v'));
  const again = bitBlast(translate(designOf(network)).output, { reset: 'none' }).output;
  expect(namesOf(again.shell.inputs)).toBe('a b odd_name rst_n');
  const rows = randomRows(network.shell, 100);
  const activeLow = rows.map((row) => [...row.slice(0, -1), !row.at(-1)]);
  expect(outputsOf(again, activeLow)).toEqual(outputsOf(network, rows));
});
