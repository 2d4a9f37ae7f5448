/** The simulator that a program steps. */
import { basename, dirname, extname, join } from 'node:path';
import { createSimulator, DecksmithError, readDesign, simulate } from '@decksmith/pipeline';
import { Random } from '@decksmith/source';
import { csvOf, designOf, fixtureDesign, source } from './support/decks.ts';
import { lines, read } from './support/files.ts';
import { root } from './support/needs.ts';

const FORMATS = { isp: 'isps', aag: 'aiger' };

function open(name, options = {}) {
  const path = join(root, 'fixtures', name);
  const extension = extname(name).slice(1);
  const include = (wanted) => source(read(join(dirname(path), wanted)), wanted);
  return readDesign(source(read(path), basename(path)), { from: FORMATS[extension] ?? extension, include, ...options });
}

const DECKS = [
  'ddl/computer.ddl',
  'ddl/phases.ddl',
  'ddlp/gcd.ddlp',
  'cdl/gcd.cdl',
  'ahpl/gcd.ahpl',
  'isps/gcd.isp',
  'isps/wren.isp',
  'lidex/gcd.lidex',
  'fmsim/gcd.fmsim',
  'ella/crossing.ella',
  'qudos/tally.qudos',
  'bolt/shifter.bolt',
  'cmos/nand.cmos',
  'kiss/turnstile.kiss2',
  'netlists/toggle.aag',
];

describe.each(DECKS)('%s', (name) => {
  const CYCLES = 40;
  let design;
  beforeAll(() => (design = open(name)));

  test.each(['reference', ...(/bolt|cmos/.test(name) ? [] : ['compiled'])])(
    'agrees with a trace in each cycle, and again after a reset, with the engine %s',
    (engine) => {
      const random = new Random(9);
      const rows = Array.from({ length: CYCLES }, () =>
        Object.fromEntries(
          design.inputs.map(({ name: port, width }) => [port, random.bits(name.endsWith('.ella') ? 1 : width)]),
        ),
      );
      const stimulus = design.inputs.length ? { stimulus: source(csvOf(rows)) } : { cycles: CYCLES };
      const [trace] = simulate(design, stimulus);
      expect(trace.rows.length).toBeGreaterThan(0);
      const simulator = createSimulator(design, { engine });
      for (let run = 0; run < 2; run++, simulator.reset()) {
        const seen = [];
        for (const row of rows) {
          simulator.set(row);
          if (simulator.stopped) break;
          seen.push({ time: simulator.cycle, values: trace.columns.map((column) => simulator.get(column)) });
          simulator.step();
        }
        expect(seen).toEqual(trace.rows);
        const atRunTime = [...trace.warnings, ...trace.errors];
        expect(simulator.diagnostics).toEqual(atRunTime);
      }
    },
  );
});

test('many cycles at once go on through the change of engines', () => {
  const simulator = createSimulator(fixtureDesign('counter', { set: { STEP: 1 } }), { set: { Q: 3 } });
  expect(simulator.step(1_000_005)).toBe(1_000_005);
  expect([simulator.cycle, simulator.get('Q')]).toEqual([1_000_005, BigInt(1_000_008 % 16)]);
  simulator.reset();
  expect([simulator.cycle, simulator.get('Q'), simulator.get('STEP')]).toEqual([0, 3n, 1n]);
});

const STORE = `<SY> S: <TI> P. <TE> W, A(2), D(8), OUT(8). <ME> M(4:8). <RE> R(8).
  <BO> OUT = M(A).
  <AU> K: P: <ST> IDLE(0): ?W? M(A) <- D, ->BUSY; ->IDLE.. BUSY(1): R <- OUT, ->IDLE....`;

test('registers, bits, memory words and states have names', () => {
  const simulator = createSimulator(designOf(STORE), { set: { 'M[1]': '0x2A' } });
  simulator.set({ w: true, A: 2, D: 200n });
  expect(simulator.text('K')).toBe('IDLE');
  simulator.step();
  expect([simulator.text('K'), simulator.get('BUSY'), simulator.get('M[2]')]).toEqual(['BUSY', 1n, 200n]);
  simulator.step();
  expect([simulator.text('R'), simulator.get('R(1:4)')]).toEqual(['200', 12n]);
  simulator.set({ BUSY: 1, A: 1 });
  simulator.step();
  expect(simulator.get('R')).toBe(42n);
  simulator.reset();
  expect([simulator.get('M[1]'), simulator.get('M[2]'), simulator.get('W')]).toEqual([42n, 0n, 0n]);
});

test('a design that stops is taken no further', () => {
  const design = readDesign(
    source(
      'C := BEGIN ** S ** N<3:0>, ** P ** MAIN R := BEGIN N = N + 1 NEXT IF N EQL 5 => STOP() NEXT RESTART R END END',
    ),
    { from: 'isps' },
  );
  const simulator = createSimulator(design);
  expect([simulator.stopped, simulator.step(100), simulator.stopped, simulator.step()]).toEqual([false, 5, true, 0]);
  expect(simulator.get('N')).toBe(5n);
});

test('drivers in conflict are reported with their place', () => {
  const simulator = createSimulator(
    designOf('<SY> S: <TI> P. <TE> A, B. <RE> Q.\n<AU> K: P: ?A? Q <- 1., ?B? Q <- 0...'),
  );
  simulator.step(3);
  simulator.set({ A: 1, B: 1 });
  simulator.step();
  expect(simulator.diagnostics).toMatchObject([
    { code: 'conflicting-drivers', line: 2, message: expect.stringContaining('in cycle 3') },
  ]);
  expect(simulator.stopped).toBe(false);
});

test('the option set makes an open port an input', () => {
  const design = open('cmos/nand.cmos');
  const [output] = design.outputs;
  expect(() => createSimulator(design).set(output.name, 1)).toThrow('is an output of this simulator');
  expect(createSimulator(design, { set: { [output.name]: 1 } }).text(output.name)).toBe('1');
});

test('values with names are written and read as such', () => {
  const simulator = createSimulator(open('bolt/cell.bolt'));
  const [[...inputs], ...rows] = lines(read(join(root, 'fixtures/bolt/cell.stimulus.csv'))).map((row) =>
    row.split(','),
  );
  const [header, ...expected] = lines(read(join(root, 'fixtures/bolt/cell.expected.csv')));
  const seen = rows.map((row) => {
    simulator.set(Object.fromEntries(inputs.map((name, at) => [name, row[at]])));
    const values = header.split(',').map((name) => simulator.text(name));
    simulator.step();
    return values.join();
  });
  expect(seen).toEqual(expected);
});

test.each([
  [(one) => one.get('OUTT'), 'S has nothing named OUTT; did you mean OUT?'],
  [(one) => one.get('__proto__'), 'nothing named __proto__'],
  [(one) => one.get(3), 'a name is a string'],
  [(one) => one.get('M'), 'M is a memory of 4 words'],
  [(one) => one.set('M[4]', 0), 'from M(0) to M(3)'],
  [(one) => one.set({ D: 1, A: 4 }), '4 does not fit A, which has 2 bits'],
  [(one) => one.set('D', -1), '-1 does not fit D'],
  [(one) => one.set('D', 1.5), 'must be a whole number'],
  [(one) => one.set('D'), 'must be a whole number'],
  [(one) => one.set('D', 2 ** 60), 'write a bigint'],
  [(one) => one.set('D', 'many'), 'many is not a value for D'],
  [(one) => one.set('OUT', 1), 'OUT cannot be set'],
  [(one) => one.set('P', 1), 'a clock pulses by itself'],
  [(one) => one.set(new Map([['D', 1]])), 'an object such as'],
  [(one) => one.step(-1), 'must be a whole number'],
  [(one) => one.step(Infinity), 'must be a whole number'],
  [() => createSimulator(designOf(STORE), { D: 1 }), 'write { set: { D: ... } }'],
  [() => createSimulator(designOf(STORE), { engine: 'quick' }), 'but found quick'],
])('misuse %# is refused, and changes nothing', (misuse, message) => {
  const simulator = createSimulator(designOf(STORE));
  expect(() => misuse(simulator)).toThrow(DecksmithError);
  expect(() => misuse(simulator)).toThrow(message);
  expect([simulator.cycle, simulator.get('D')]).toEqual([0, 0n]);
});
