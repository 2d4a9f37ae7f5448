import { Cover, tableAsNetwork } from '@decksmith/logic';
import { Random } from '@decksmith/source';
import { checkAgainstTable, proveCover } from '../src/index.ts';

const signs = (random, alphabet, length) => Array.from({ length }, () => random.pick(alphabet)).join('');
const holds = (rows, point) => rows.some((row) => [...point].every((sign, at) => row[at] === '-' || row[at] === sign));
const coverOf = (rows, inputs = 9) =>
  Cover.fromRows(
    inputs,
    1,
    rows.map((row) => `${row}1`),
  );
const POINTS = Array.from({ length: 512 }, (_, point) => point.toString(2).padStart(9, '0'));
const tableOf = (logic) => ({
  inputs: Array(logic.on.inputs).fill('x'),
  outputs: ['y'],
  logic,
  inverted: [false],
  registers: [],
});

test('both checks agree with trying every point, on right covers and on damaged ones', () => {
  const verdicts = new Set();
  for (let seed = 0; seed < 120; seed++) {
    const random = new Random(seed);
    const rows = (count) => Array.from({ length: count }, () => signs(random, '0011-', 9));
    const [on, free, hasOff, flip] = [rows(40), rows(10), seed & 1, Boolean(seed & 2)];
    const zeros = POINTS.filter((point) => !holds(on, point) && !holds(free, point));
    const ones = POINTS.filter((point) => holds(on, point) && (hasOff || !holds(free, point)));
    const [wanted, barred] = flip ? [zeros, ones] : [ones, zeros];
    const result = [
      ...wanted.filter(() => !random.chance(0.001)),
      ...(random.chance(0.4) ? [random.pick(POINTS)] : []),
    ];
    const wrong = [
      ...wanted.filter((point) => !result.includes(point)),
      ...barred.filter((point) => result.includes(point)),
    ];

    const logic = hasOff ? { on: coverOf(on), off: coverOf(zeros) } : { on: coverOf(on), dontCare: coverOf(free) };
    const network = tableAsNetwork(tableOf(logic), coverOf(result), [flip]);
    for (const { verdict, inputs } of [
      proveCover(logic, coverOf(result), [flip]),
      checkAgainstTable(tableOf(logic), network),
    ]) {
      expect(verdict).toBe(wrong.length ? 'refuted' : 'proved');
      if (wrong.length) expect(wrong).toContain(inputs);
      verdicts.add(`${verdict} ${seed & 3}`);
    }
  }
  expect(verdicts.size).toBe(8);
});

test('a wide table is simulated, and a lost or an added literal among 40 shows', () => {
  const random = new Random(1);
  const rows = Array.from({ length: 30 }, () => signs(random, '0011-', 50));
  const table = tableOf({ on: coverOf(rows, 50), dontCare: coverOf([], 50) });
  const verdictOf = (row) =>
    checkAgainstTable(table, tableAsNetwork(table, coverOf(rows.with(7, row), 50), [false])).verdict;
  expect([rows[7], rows[7].replace('1', '-'), rows[7].replace('-', '0')].map(verdictOf)).toEqual([
    'simulated',
    'refuted',
    'refuted',
  ]);
});
