/** What optimization does to registers, state codes and operators, judged from the ports. */
import { optimize, synthesize } from '@decksmith/pipeline';
import { succeed } from './support/command.ts';
import { designOf, randomRows, traceOf } from './support/decks.ts';
import { file } from './support/files.ts';
import { icarus } from './support/icarus.ts';
import { describeWith } from './support/needs.ts';

const FAST = { effort: 'fast' };
const deck = (registers, transfers, more = '') =>
  `<SY> S: <TI> P. <TE> G, H, X(4), Y. <RE> ${registers}. ${more} <AU> K: P: ${transfers}. <ENDSY>`;

function expectSameTrace(design, result, rows) {
  const expected = traceOf(design, rows).map((row) => design.outputs.map(({ name }) => row[name]).join());
  expect(icarus(result.write('verilog'), design, rows)).toEqual(expected);
}

/** The flip-flops that are left, and those that the deck has. */
const REDUCTIONS = [
  ['a register that is only cleared', deck('A(4), B', '?G? A <- 0., B <- H'), {}, 1, 5],
  ['a register that is only set to its start', deck('A(4), B', '?G? A <- 9., B <- H'), { set: { A: 9 } }, 1, 5],
  ['a constant that feeds another', deck('A, B, C', 'A <- A*G, B <- A*H, C <- B + G'), {}, 1, 3],
  ['a bit that is set once', deck('A', 'A <- 1'), {}, 1, 1],
  ['two copies of a word', deck('A(4), B(4)', '?G? A <- X, B <- X.'), {}, 4, 8],
  ['two copies of a loop', deck('A, B', 'A <- A @ G, B <- G @ B'), {}, 1, 2],
  ['a complemented copy', deck('A(4), B(4)', 'A <- X, B <- ^X'), { set: { B: 15 } }, 4, 8],
  ['copies that start apart', deck('A, B', 'A <- G, B <- G'), { set: { B: 1 } }, 2, 2],
  ['a counter that stays below 4', deck('N(4)', '?G? !N #0 N <- 1 #1 N <- 2 #2 N <- 3 #3 N <- 0; N <- X..'), {}, 2, 4],
  ['a register that only passes its bits around', deck('A(4)', '?G? A <- A(2:4)"A(1).'), {}, 4, 4],
  [
    'a register that cancels out',
    deck('A(4), B', 'A <- X, B <- G', '<BO> Y = B*A(1) + B*^A(1).'),
    { observe: ['Y'] },
    1,
    undefined,
  ],
];

describe.each([
  ['synthesize', synthesize],
  ['optimize', optimize],
])('%s', (_, job) => {
  test.each(REDUCTIONS)('%s', (_, text, settings, left, all) => {
    const design = designOf(text, settings);
    expect(job(design, FAST).flipFlops).toBe(left);
    if (all) expect(job(design, { ...FAST, keepRegisters: true }).flipFlops).toBe(all);
  });
});

test('the summary says what was left out, and --keep-registers keeps what an output reads', () => {
  const path = file('s.ddl', deck('A(2), B, C, D(4)', 'A <- 0, B <- G, C <- G, D <- X'));
  for (const command of ['synth', 'optimize']) {
    const summary = (...options) => succeed(command, path, '--observe', 'A,B,C', '--effort', 'fast', ...options);
    expect(summary()).toMatch(
      / 1 flip-flop\n[^]*4 register bits[^]*2 constant register bits\n.*1 duplicate register bit\n/,
    );
    expect(summary('--keep-registers')).toMatch(/ 4 flip-flops\n/);
    expect(summary('--keep-registers')).not.toMatch(/constant|duplicate/);
  }
});

const threeStates = (start) => `<SY> S: <TI> P. <TE> G, H, Y.
  <AU> K: P: <ST> A(0): ${start}. B(1): Y = 1, ->C. C(2): ->A.. <ENDAU> <ENDSY>`;
const [EXCLUSIVE, CLASHING] = [threeStates('?G? ->B.'), threeStates('?G? ->B., ?H? ->C.')];

test("a state code that cannot be reached is a don't-care", () => {
  const design = designOf(EXCLUSIVE);
  const ands = (keepRegisters) => optimize(design, { reset: 'none', keepRegisters }).ands;
  expect(ands(false)).toBe(2);
  expect(ands(true)).toBeGreaterThan(2);
});

const FIVE_STATES = `<SY> S: <TI> P. <TE> G, H, Y(2). <RE> R(2).
  <AU> K(4): P: <ST> A(0): ?G? ->B.. B(9): Y = 1, ?H? ->C; ->D.. C(3): R <- ^R, ->E.
    D(14): Y = 2, ?G*H? ->A.. E(5): R <- G"H, ?G? ->B; ->A... <ENDAU> <ENDSY>`;

const adder = (sum, x, y) =>
  `<TE> ${sum}(8), C${sum}(8). <BO> C${sum} = ${x}*${y} + C${sum}(2:8)"0D1*(${x} @ ${y}), ${sum} = ${x} @ ${y} @ C${sum}(2:8)"0D1.`;
const twoSums = (transfers) =>
  `<SY> S: <TI> P. <TE> G, H, U(8), V(8), W(8). <RE> A(8). ${adder('S1', 'A', 'U')} ${adder('S2', 'V', 'W')}
    <AU> K: P: ${transfers}. <ENDSY>`;
const TAKING_TURNS = twoSums('?G? A <- S1; A <- S2.');

test('adders that take turns are shared, unless the goal is delay', () => {
  const summary = (text, ...options) =>
    succeed('synth', file('s.ddl', text), '--observe', 'A', '--effort', 'fast', ...options);
  expect(summary(TAKING_TURNS)).toContain('Shared: 1 operator');
  expect(summary(TAKING_TURNS, '--goal', 'delay')).not.toContain('Shared');
  expect(summary(twoSums('?G? A <- S1., ?H? A <- S2.'))).not.toContain('Shared');
});

describeWith(['iverilog'], 'in Icarus', () => {
  test.each(REDUCTIONS)('%s keeps its trace', (_, text, settings) => {
    const design = designOf(text, settings);
    expectSameTrace(design, synthesize(design, FAST), randomRows(design, 40));
  });

  test.each(['given', 'one-hot'])('two go-tos still OR into an unused code, with %s codes', (encoding) => {
    const design = designOf(CLASHING);
    const rows = [1, 0, 0].map((G) => ({ G, H: G }));
    expect(traceOf(design, rows).at(-1)).toEqual({ K: 3, Y: 0 });
    for (const job of [synthesize, optimize]) expectSameTrace(design, job(design, { encoding }), rows);
  });

  test.each([
    ['given', [4]],
    ['binary', [3]],
    ['gray', [3]],
    ['one-hot', [5]],
    ['auto', [3, 4, 5]],
  ])('%s codes give the same trace', (encoding, bits) => {
    const design = designOf(FIVE_STATES);
    const netlist = synthesize(design, { ...FAST, encoding });
    expect(bits).toContain(netlist.flipFlops - 2);
    expectSameTrace(design, netlist, randomRows(design, 80));
  });

  test('a shared adder gives both sums', () => {
    const design = designOf(TAKING_TURNS, { observe: ['A'] });
    expectSameTrace(design, synthesize(design, FAST), randomRows(design, 40));
  });
});
