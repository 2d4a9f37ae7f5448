/**
 * Loops within a cycle, bans and obstacles, through the jobs. The unroller can be damaged, to see that it is judged.
 * @jest-environment node
 */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { not } from '@decksmith/ir';
import { readDesign, simulate, toVerilog } from '@decksmith/pipeline';
import { decksmith, run, succeed } from './support/command.ts';
import { file, folder, lines } from './support/files.ts';
import { describeWith } from './support/needs.ts';

let mockDamage;
jest.mock('@decksmith/unroll', () => {
  const actual = jest.requireActual('@decksmith/unroll');
  const unrollRoutines = (design, options) => {
    const result = actual.unrollRoutines(design, options);
    return design.routines && mockDamage ? { ...result, output: mockDamage(result.output) } : result;
  };
  return { ...actual, unrollRoutines };
});
afterEach(() => (mockDamage = undefined));

/** SUM is the sum of the numbers up to X, after one cycle. The jump back is on line 6. */
const triangle = (bits) => `REGISTER SUM[8].
MEMORY N[${bits}].
TERMINAL X[${bits}] = INPUT(1,X).
OPERATION ADD = [N = X, SUM = 8D0,
  L: IF N # 0 THEN SUM = SUM (+) N TAIL 8, N = N (-) 1 TAIL ${bits},
  ->L ENDIF].
CONTROL S: ADD, ->S/.
`;
const SMALL = file('small.ddlp', triangle(3));
const LARGE = file('large.ddlp', triangle(16));
const TABLE = file(
  'table.ddl',
  '<SY> T: <RE> SUM(8). <TE> X(3). <TI> P. <AU> A: P: !X #0 SUM<-0 #1 SUM<-1 #2 SUM<-3 #3 SUM<-6 #4 SUM<-10 #5 SUM<-15 #6 SUM<-21 #7 SUM<-28... .',
);

const to = (name) => ['-o', join(folder(), name)];
const JOBS = {
  translate: (deck) => ['translate', deck],
  'translate --minimize': (deck) => ['translate', deck, '--minimize'],
  synth: (deck) => ['synth', deck, '--effort', 'fast', ...to('n.v')],
  optimize: (deck) => ['optimize', deck, '--effort', 'fast', ...to('n.blif')],
  pla: (deck) => ['pla', deck, '--effort', 'fast', '--out-dir', folder()],
  'convert to gates': (deck) => ['convert', deck, ...to('n.blif')],
  'convert to RTL': (deck) => ['convert', deck, ...to('n.v')],
  verify: (deck) => ['verify', deck, deck],
  prove: (deck) => ['prove', deck],
};

test.each(Object.keys(JOBS))('%s takes a loop within the limit of --unroll, and names one beyond it', (job) => {
  succeed(...JOBS[job](SMALL), '--unroll', '7');
  const { status, err } = decksmith(...JOBS[job](SMALL), '--unroll', '6');
  expect([status, err]).toEqual([
    1,
    expect.stringMatching(/small\.ddlp:6:\d+: error\[no-bound\]: the loop .* in ADD .* 6 rounds/),
  ]);
});

test('what cannot be built still simulates, and check only warns', () => {
  const stimulus = file('x.csv', 'X\n60000\n');
  expect(lines(succeed('sim', LARGE, '--stimulus', stimulus, '--watch', 'SUM', '--final'))).toEqual([
    'SUM',
    `${((60_000 * 60_001) / 2) % 256}`,
  ]);
  const { status, err } = decksmith('check', LARGE);
  expect([status, err]).toEqual([0, expect.stringMatching(/warning\[no-bound\][^]*raise --unroll from 1024/)]);
});

test('a loop that never ends stops a simulation in its cycle, as undecided', () => {
  const deck = file(
    'wait.ddlp',
    'REGISTER A.\nTERMINAL X = INPUT(1,X).\nOPERATION W = [L: IF X THEN ->L ENDIF, A <- -A].\nCONTROL S: W, ->S/.',
  );
  const { status, out, err } = decksmith('sim', deck, '--stimulus', file('x.csv', 'X\n0\n1\n0\n'), '--watch', 'A');
  expect([status, lines(out)]).toEqual([3, ['A', '0', '1']]);
  expect(err).toMatch(/wait\.ddlp:3:\d+: error\[endless-routine\]: W had not ended after \d+ steps in cycle 1/);
});

test('the unrolled loop is proved equal to a table, and its listing reads back', () => {
  succeed('verify', SMALL, TABLE, '--observe', 'SUM');
  for (const pass of ['1', '7'])
    succeed('verify', SMALL, file('back.ddl', succeed('translate', SMALL, '--pass', pass)), '--observe', 'SUM');
  succeed('prove', SMALL, '--assert', 'SUM < 29');
  expect(decksmith('prove', SMALL, '--assert', 'SUM < 28').status).toBe(1);
});

describe('a fault in unrolling', () => {
  const spoil = (body) =>
    body.map((one) => {
      if (one.kind === 'states')
        return { ...one, states: one.states.map((state) => ({ ...state, body: spoil(state.body) })) };
      if (one.kind === 'if') return { ...one, then: spoil(one.then), otherwise: spoil(one.otherwise) };
      return one.kind === 'transfer' && one.source.width === 8 ? { ...one, source: not(one.source) } : one;
    });
  beforeEach(() => (mockDamage = (design) => ({ ...design, bodies: design.bodies.map(spoil) })));

  test.each(['synth', 'optimize', 'pla', 'convert to gates', 'translate --minimize'])(
    'fails the check of %s',
    (job) => {
      const args = JOBS[job](SMALL);
      const { status, err } = decksmith(...args);
      expect([status, err]).toEqual([1, expect.stringMatching(/error\[check-failed\]: .* SUM is \d+ in the deck but/)]);
      expect(args.includes('-o') && existsSync(args.at(-1))).toBe(false);
    },
  );

  test.each([
    ['verify', SMALL, TABLE, '--observe', 'SUM'],
    ['prove', SMALL, '--assert', 'SUM < 29'],
  ])('gives %s no false counterexample', (...args) => {
    const { status, err } = decksmith(...args);
    expect([status, err]).toEqual([70, expect.stringContaining('does not replay')]);
  });
});

describe('a run-time error', () => {
  const text =
    'REGISTER K[4].\nTERMINAL X = INPUT(1,X).\nOPERATION UP = [K <- K (+) 1 TAIL 4].\nCONTROL S: UP, IF X THEN ->S ENDIF/.';
  const stimulus = { name: 'x.csv', text: 'X\n1\n0\n1\n1\n' };

  test("ends the library's trace, which has the rows so far and the error", () => {
    const [trace] = simulate(readDesign({ name: 'k', text }, { from: 'ddlp' }), { stimulus, watch: ['K'] });
    expect(trace.rows.map(({ values }) => values[0])).toEqual([0n, 1n]);
    expect(trace).toMatchObject({
      warnings: [],
      errors: [{ code: 'no-next-state', message: expect.stringMatching(/in cycle 1$/) }],
    });
  });

  describeWith(['iverilog'], 'in hardware', () => {
    test('is no error, and the test bench goes on past it', () => {
      const [netlist, bench, program] = ['n.v', 'tb.v', 'tb'].map((name) => join(folder(), name));
      const given = ['--testbench', bench, '--stimulus', file('x.csv', stimulus.text)];
      const { status, err } = decksmith('synth', file('k.ddlp', text), '--effort', 'fast', '-o', netlist, ...given);
      expect([status, err]).toEqual([0, '']);
      run('iverilog', ['-o', program, netlist, bench]);
      expect(run('vvp', [program])).toMatch(/PASS.*\b4 cycles/i);
    });
  });
});

test('an obstacle fails every job but simulation', () => {
  const deck = file('deep.ddlp', 'REGISTER A.\nOPERATION F = [A <- -A].\nCONTROL S: F, =>S/ T: RETURN/.');
  for (const job of Object.values(JOBS))
    expect(decksmith(...job(deck))).toMatchObject({ status: 1, err: expect.stringContaining('error[return-stack]') });
  expect(decksmith('check', deck)).toMatchObject({ status: 0, err: expect.stringContaining('warning[return-stack]') });
  expect(lines(succeed('sim', deck, '--cycles', '3', '--watch', 'A'))).toEqual(['A', '0', '1', '0']);
});

test('the library takes the limit when it reads', () => {
  const designOf = (unroll) => readDesign({ name: 'small', text: triangle(3) }, { from: 'ddlp', unroll });
  expect(toVerilog(designOf(7))).toMatch(/^module/);
  expect(() => toVerilog(designOf(6))).toThrow(/no-bound/);
  expect(() => designOf(1.5)).toThrow(/whole number/);
});
