import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readDesign, simulate } from '@decksmith/pipeline';
import { Random } from '@decksmith/source';
import { decksmith, succeed } from './support/command.ts';
import { file, folder, lines, read } from './support/files.ts';
import { describeWith, fixture, root, shared } from './support/needs.ts';

const COUNTING =
  'COUNT := BEGIN ** S ** N<23:0>, LAST<23:0> ** P ** RUN {MAIN} := BEGIN REPEAT BEGIN N = N + 1 NEXT IF N EQL LAST => STOP() END END END';
const ENDLESS =
  'SPIN := BEGIN ** S ** N<7:0> ** P ** RUN {MAIN} := BEGIN REPEAT BEGIN N = N + 2 NEXT IF N<0> => STOP() END END END';

/** What the reference gives, which each other engine must give too, with its waveform if `--vcd` ends the arguments. */
function agreed(...args) {
  const [expected, ...others] = ['reference', 'compiled', 'auto'].map((engine) => {
    const vcd = args.at(-1) === '--vcd' ? [join(folder(), 'run.vcd')] : [];
    const result = decksmith('sim', ...args, ...vcd, '--engine', engine);
    return { ...result, vcd: result.status === 0 ? vcd.map(read) : [] };
  });
  for (const other of others) expect(other).toEqual(expected);
  return expected;
}

describe('all engines give the same', () => {
  const withCards = ['cdl', 'ahpl'].flatMap((language) =>
    readdirSync(join(root, 'fixtures', language)).flatMap((name) =>
      name.startsWith('errors') ? [] : `${language}/${name}`,
    ),
  );
  test.each([...withCards, 'ddl/timer.ddl'])('for the cards of %s', (name) => {
    const path = join(root, 'fixtures', name);
    agreed(path, '--vcd');
    expect(agreed(path, '--cycles', '50', '--final').status).toBeLessThan(2);
  });

  test('for a stimulus of several blocks, in any notation', () => {
    const random = new Random(1);
    const cell = (value) =>
      random.chance(0.9) ? `${value}` : random.pick([`0x${value.toString(16)}`, ` ${value} `, `"${value}"`]);
    const values = Array.from({ length: 8192 }, () => [
      random.bits(1),
      random.bits(40),
      random.bits(random.pick([9, 53, 54, 100])),
    ]);
    const text = values.map(
      (row, at) => `${at % 999 ? '' : '# a comment\n\n'}1,${row.map(cell).join()}${random.pick(['\n', '\r\n'])}`,
    );
    const deck = file('wide.ddl', '<SY> S: <TI> P. <TE> A, B(40), C(100). <RE> R(100). <AU> K: P: ?A? R <- R @ C...');
    const stimulus = file('in.csv', `clk,A,B,C\n${text.join('').trimEnd()}`);
    const { out } = agreed(deck, '--stimulus', stimulus, '--watch', 'A,B,C', '--vcd');
    expect(lines(out).slice(1)).toEqual(values.map(String));
    agreed(deck, '--stimulus', stimulus, '--cycles', '300', '--format', 'table');
  });

  test.each([
    ['a trigger', '<IN> START, X, Y/1, 250, 3. <OU> READY/A, B. <ST> 700.'],
    ['a trigger that is a clock', '<IN> START, X, Y/1, 250, 3. <OU> P/A, B. <ST> 100.'],
    ['data', '<IN> START/1. <RE> READY/X, Y/200, 3, 90, 12. <OU> READY/A, B. <ST> 2000.'],
    ['a period and a waveform', '<CL> P/10, 3, 4. <IN> START, X, Y/1, 250, 3. <OU> 75/A, B. <ST> 2000.'],
  ])('for a command deck with %s', (_, cards) => {
    const commands = file('run.sim', `$DDLSIM\n<FL> 4.\n${cards.replaceAll('. ', '.\n')}\n$EOJ\n`);
    for (const more of [[], ['--watch', 'A,DIFF'], ['--final'], ['--cycles', '33']])
      expect(agreed(fixture('gcd.ddl'), '--commands', commands, ...more)).toMatchObject({ status: 0, err: '' });
  });

  test('for a loop that never ends', () => {
    const deck =
      'REGISTER A.\nTERMINAL X = INPUT(1,X).\nOPERATION W = [L: IF X THEN ->L ENDIF, A <- -A].\nCONTROL S: W, ->S/.';
    const { status, out } = agreed(
      file('wait.ddlp', deck),
      '--stimulus',
      file('x.csv', 'X\n0\n1\n0\n'),
      '--watch',
      'A',
    );
    expect([status, lines(out)]).toEqual([3, ['A', '0', '1']]);
  });

  test('when auto changes engines in the middle of a run', () => {
    const { out } = agreed(file('count.isp', COUNTING), '--set', 'LAST=30000', '--watch', 'N');
    expect(lines(out).slice(-2)).toEqual(['29998', '29999']);
  });
});

describe('a run that only the design can end', () => {
  test('needs no --cycles', () => {
    expect(succeed('sim', file('count.isp', COUNTING), '--set', 'LAST=16000000', '--watch', 'N', '--final')).toBe(
      'N\n16000000\n',
    );
  });

  test('is bounded, says so, and still gives its state', () => {
    const { status, out, err } = decksmith('sim', file('spin.isp', ENDLESS), '--watch', 'N', '--final');
    expect([status, out]).toEqual([3, 'N\n0\n']);
    expect(err).toContain('error[endless-run]: SPIN had not stopped after 200000000 cycles');
  });

  test('is bounded sooner when it has rows', () => {
    const { status, out } = decksmith('sim', file('spin.isp', ENDLESS), '--watch', 'N(0)');
    expect([status, out.length]).toEqual([3, 'N(0)\n'.length + 2 * 1_000_000]);
  });

  test('ends in success after the cycles that were asked for', () => {
    expect(decksmith('sim', file('spin.isp', ENDLESS), '--watch', 'N', '--cycles', '2')).toEqual({
      status: 0,
      out: 'N\n0\n2\n',
      err: '',
    });
  });

  test('has the bound among its errors in the library', () => {
    const [{ rows, errors }] = simulate(readDesign({ name: 'spin.isp', text: ENDLESS }, { from: 'isps' }), {
      final: true,
      engine: 'compiled',
    });
    expect([rows.map(({ time }) => time), errors.map(({ code }) => code)]).toEqual([[200_000_000], ['endless-run']]);
  });
});

test('the library refuses an engine that there is not', () => {
  expect(() => simulate(readDesign({ name: 'spin.isp', text: ENDLESS }, { from: 'isps' }), { engine: 'fast' })).toThrow(
    /auto, reference or compiled/,
  );
});

describeWith(['corpus'], "the corpus's PDP-8", () => {
  test('runs its benchmark of 20,005,275 instructions to the expected state', () => {
    const path = (name) => join(shared, 'corpus/isps', name);
    const expected = lines(read(path('pdp8-bench.final.csv')));
    const program = [path('pdp8-real.isp'), '--set', 'PC=128', '--load', `M=${path('pdp8-bench.M.hex')}`];
    expect(lines(succeed('sim', ...program, '--watch', expected[0], '--final', '--format', 'csv'))).toEqual(expected);
  });
});
