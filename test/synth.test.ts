/** What `synth` and `optimize` report and write, beside the netlist itself. */
import { main } from '../packages/apps/cli/src/main.ts';
import { built, decksmith, run, succeed } from './support/command.ts';
import { file, folder, lines, read } from './support/files.ts';
import { runBench } from './support/icarus.ts';
import { corpus, describeWith, fixture } from './support/needs.ts';
import { instancesIn, produce, SAMPLE_LIBRARY } from './support/synthesis.ts';

const GCD = fixture('gcd.ddl');
const TALLY = fixture('../netlists/tally.blif');

test.each([
  ['an unknown goal', () => ['synth', GCD, '--goal', 'power'], 'area, delay'],
  ['an unknown effort', () => ['optimize', GCD, '--effort', 'high'], 'fast, default, best'],
  ['an unknown encoding', () => ['synth', GCD, '--encoding', 'johnson'], 'one-hot'],
  ['an unknown clocking', () => ['synth', GCD, '--clocking', 'latch'], 'enable, gated'],
  ['a missing library', () => ['synth', GCD, '--lib', 'no-such.lib'], 'cannot read no-such.lib'],
  ['tables with no cells', () => ['optimize', GCD, '-o', 'gcd.cadat'], 'is written from the form netlist'],
  ['modules with no cells', () => ['optimize', GCD, '--modular'], 'unknown option'],
  ['a stimulus with no bench', () => ['synth', GCD, '--stimulus', GCD], 'add --testbench'],
  ['a length with no bench', () => ['synth', GCD, '--cycles', '5'], 'add --testbench'],
  ['a bench over the netlist', (out) => ['synth', TALLY, '-o', out, '--testbench', out], 'twice'],
  ['a bench of no cycles', (out) => ['synth', TALLY, '--testbench', out, '--cycles', '0'], 'cycle'],
  ['a stimulus for a netlist', (out) => ['synth', TALLY, '--testbench', out, '--stimulus', GCD], 'no stimulus'],
  ['a reset for a netlist', () => ['synth', TALLY, '--reset', 'sync'], 'no reset can be added'],
  ['codes for a netlist', () => ['optimize', TALLY, '--encoding', 'gray'], 'no automata'],
  ['modules of a netlist', () => ['synth', TALLY, '--modular'], 'flattened'],
  ['the memories of a netlist', () => ['optimize', TALLY, '--memory', 'flops'], 'cannot be expanded'],
  ['outputs for a netlist', () => ['synth', TALLY, '--observe', 'A'], '--observe'],
])('%s is wrong usage', (_, args, message) => {
  expect(decksmith(...args(`${folder()}/out.v`))).toEqual({
    status: 2,
    out: '',
    err: expect.stringContaining(message),
  });
});

describe('the goal of delay', () => {
  const ADDER = `<SY> ADDER: <TE> A(32), B(32), S(32), C(32).
    <BO> C = A*B + C(2:32)"0D1*(A @ B), S = A @ B @ C(2:32)"0D1. <ENDSY>`;
  const both = (command, names, ...options) =>
    ['area', 'delay'].map((goal) =>
      produce(command, file('adder.ddl', ADDER), names, '--observe', 'S', '--goal', goal, ...options),
    );

  test('at least halves the levels of a ripple adder', () => {
    const [small, fast] = both('optimize', []);
    expect(fast.levels).toBeLessThan(small.levels / 2);
    expect(small.ands).toBeLessThan(fast.ands);
  });

  test.each([
    ['CADAT', 'cadat'],
    ['Liberty cells', SAMPLE_LIBRARY],
  ])('makes that adder faster and larger in %s, along a path that adds up', (_, library) => {
    const [small, fast] = both('synth', ['cells.v'], '--lib', library);
    expect(fast.delay).toBeLessThan(0.7 * small.delay);
    expect(small.area).toBeLessThan(fast.area);
    for (const { criticalPath, delay, text } of [small, fast]) {
      const { from, to, steps } = criticalPath;
      const arrivals = steps.map(({ arrival }) => arrival);
      expect(`${from} ${to}`).toMatch(/^[AB]\W\d+\W S\W\d+\W$/);
      expect(arrivals).toEqual([...new Set(arrivals)].sort((a, b) => a - b));
      expect(arrivals.at(-1)).toBe(delay);
      expect(instancesIn(text('cells.v'))).toEqual(expect.arrayContaining(steps.map(({ cell }) => cell)));
    }
  });

  test('lists the path in the summary', () => {
    const deck = file('s.ddl', '<SY> S: <TE> A, B, Y. <BO> Y = A ^* B..');
    expect(succeed('synth', deck, '--goal', 'delay')).toMatch(
      /Critical path: 1.*, from [AB] through 1 cell to Y\n +CELL +ARRIVAL +SIGNAL\n +C1220 +1 +Y\n/,
    );
  });
});

describe('names', () => {
  test('the map gives each net the line that declares its signal', () => {
    const { text } = produce('synth', GCD, ['names.csv', 'cells.v']);
    const [header, ...rows] = lines(text('names.csv')).map((row) => row.split(','));
    expect(header).toEqual(['module', 'net', 'relation', 'signal', 'file', 'line']);
    const deck = lines(read(GCD));
    const named = rows.filter(([, net]) => net !== 'clk' && net !== 'rst');
    for (const [module, , relation, signal, path, line] of named) {
      expect([module, path, relation]).toEqual(['GCD', GCD, expect.stringMatching(/^(is|inverts|feeds)$/)]);
      expect(deck[line - 1]).toContain(/[A-Z]+(?=\(|$)/.exec(signal)?.[0] ?? signal.split('_')[0]);
    }
    const wires = text('cells.v')
      .split('endmodule')[0]
      .match(/(?<=^ {2}wire )\w+/gm);
    expect(named.map(([, net]) => net)).toEqual(expect.arrayContaining(wires));
  });

  test.each(['gcd', 'operators'])(
    'the cells of %s stay when all its names change, and their order with them',
    (name) => {
      const text = read(fixture(`${name}.ddl`));
      const mirrored = (word) =>
        `N${word.replace(/[A-Z]/g, (letter) => String.fromCharCode(155 - letter.charCodeAt(0)))}`;
      const renamed = text.replace(/(?<![<\w])[A-Z]\w*/g, mirrored);
      const cellsOf = (deck) => {
        const { area, text } = produce('synth', file('s.ddl', deck), ['cells.v'], '--effort', 'default');
        return [area, instancesIn(text('cells.v'))];
      };
      expect(cellsOf(renamed)).toEqual(cellsOf(text));
    },
  );
});

describeWith(['iverilog'], 'the test bench', () => {
  const outcome = ({ path }, design = path('cells.v')) => runBench(path('bench.v'), design);
  const passes = (cycles) => ({ status: 0, out: expect.stringMatching(new RegExp(`^PASS.*\\b${cycles}\\b`)) });

  test('passes the netlist and the RTL, and fails the RTL of another deck', () => {
    const result = produce('synth', GCD, ['cells.v', 'bench.v']);
    succeed('convert', GCD, '-o', result.path('rtl.v'));
    succeed('convert', file('s.ddl', read(GCD).replace('B <- Y', 'B <- X @ Y')), '-o', result.path('wrong.v'));
    expect(outcome(result)).toEqual(passes(256));
    expect(outcome(result, result.path('rtl.v'))).toEqual(passes(256));
    expect(outcome(result, result.path('wrong.v'))).toEqual({
      status: 1,
      out: expect.stringMatching(/cycle \d+: B is \d+, expected \d+[^]*FAIL/),
    });
  });

  test.each([
    [[], 6],
    [['--cycles', '4'], 4],
    [['--reset', 'none'], 6],
    [['--reset', 'async', '--set', 'A=5', '--encoding', 'one-hot'], 6],
  ])('follows a stimulus, with %j', (options, cycles) => {
    const stimulus = file('in.csv', `START,X,Y\n1,12,18\n${'0,0,0\n'.repeat(5)}`);
    const result = produce('synth', GCD, ['cells.v', 'bench.v'], '--stimulus', stimulus, ...options);
    expect(outcome(result)).toEqual(passes(cycles));
  });

  test.each(['majority.bench', 'toggle.aag'])('of the netlist %s passes', (name) => {
    const result = produce('synth', fixture(`../netlists/${name}`), ['cells.v', 'bench.v'], '--cycles', '30');
    expect(outcome(result)).toEqual(passes(30));
  });
});

describeWith(['corpus'], "the reports' decks in CADAT", () => {
  test.each([
    ['complementer', 249.3, ['--observe', 'R,C,S,T']],
    ['multiplier', 1020.1, ['--observe', 'A,B,DONE']],
    ['sum-of-products', 48.7, []],
  ])('%s takes no more than %d mils', (name, most, options) => {
    const { area } = JSON.parse(succeed('synth', corpus(`${name}.ddl`), '--reset', 'none', '--json', ...options));
    expect(area).toBeLessThanOrEqual(most);
  });
});

test.each(['synth', 'optimize'])('%s tells its progress, and on neither stream', (command) => {
  const [steps, texts] = [[], []];
  const write = (text) => texts.push(text);
  const args = [command, GCD, '--effort', 'fast'];
  expect(main(args, { out: write, err: write, progress: (step) => steps.push(step) })).toBe(0);
  expect(steps).toEqual(expect.arrayContaining(['translating', expect.stringMatching(/\d+ gates/), 'checking']));
  expect(texts.join('')).toBe(succeed(...args));
});

describeWith(['script'], 'a long run', () => {
  /** The command, in a process whose clock gains a second whenever it is read. */
  function shell() {
    const clock = file('clock.cjs', 'let seconds = 0; process.uptime = () => ++seconds;');
    return `'${process.execPath}' -r '${clock}' '${built}' synth '${GCD}' --effort fast`;
  }
  const onTerminal = (TERM) => run('script', ['-qec', shell(), '/dev/null'], { env: { ...process.env, TERM } });

  test('shows its progress on a terminal, and clears it before the summary', () => {
    const shown = onTerminal('xterm').split('\r\x1b[K');
    expect(shown.slice(0, -1)).toContainEqual(expect.stringMatching(/^\d+ s: checking$/));
    expect(shown.at(-1)).toMatch(/^GCD in /);
  });

  test('shows none on a dumb terminal or in a pipe', () => {
    expect(onTerminal('dumb')).toMatch(/^GCD in /);
    expect(run('sh', ['-c', `${shell()} 2>&1`])).toMatch(/^GCD in /);
  });
});
