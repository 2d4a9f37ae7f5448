/** The choice among a library's flip-flops, and gated clocks. */
import { CLEAR_ONLY } from '../tools/decks/clear-only.ts';
import { decksmith } from './support/command.ts';
import { file, read } from './support/files.ts';
import { runBench } from './support/icarus.ts';
import { describeWith, fixture } from './support/needs.ts';
import { instancesIn, produce, SAMPLE_LIBRARY } from './support/synthesis.ts';

const deck = (transfers, logic = '') =>
  file('s.ddl', `<SY> S: <TI> P. <TE> D, E, Y. <RE> Q. ${logic} <AU> K: P: ${transfers}. <ENDSY>`);
const banning = (...cells) =>
  file(
    'cells.lib',
    read(SAMPLE_LIBRARY).replace(new RegExp(`cell \\((${cells.join('|')})\\) {`, 'g'), '$& dont_use : true;'),
  );
const expectToPass = ({ path }) =>
  expect(runBench(path('bench.v'), path('cells.v'))).toEqual({ status: 0, out: expect.stringMatching(/^PASS/) });

describeWith(['iverilog'], 'each netlist passes its bench:', () => {
  function cellsOf(path, library, options) {
    const result = produce(
      'synth',
      path,
      ['cells.v', 'bench.v'],
      '--lib',
      library,
      '--cycles',
      '40',
      ...options.split(' '),
    );
    expectToPass(result);
    return instancesIn(result.text('cells.v')).join(' ');
  }

  test.each([
    ['Q <- D', '--reset none', 'DFF'],
    ['?E? Q <- D.', '--reset none', 'DFFE'],
    ['Q <- D', '--reset sync', 'DFFSYNC INV'],
    ['Q <- D', '--reset async', 'DFFR INV'],
    ['Q <- D', '--reset async --set Q=1', 'DFFS INV'],
  ])('%s with %s takes %s', (transfers, options, cells) => {
    expect(cellsOf(deck(transfers), SAMPLE_LIBRARY, options)).toBe(cells);
  });

  test.each([
    ['DFFE', '?E? Q <- D.', '--reset none'],
    ['DFFR', 'Q <- D', '--reset async'],
    ['DFF', 'Q <- D', '--reset none'],
  ])('with dont_use on %s, another flip-flop does its work', (banned, transfers, options) => {
    const cells = cellsOf(deck(transfers), banning(banned), options).split(' ');
    expect(cells).not.toContain(banned);
    expect(cells.filter((cell) => cell.startsWith('DFF'))).toHaveLength(1);
  });

  test('a gate marked dont_use is passed over, though it is the smallest', () => {
    expect(cellsOf(deck('Q <- D ^* E'), SAMPLE_LIBRARY, '--reset none')).toBe('DFF NAND2');
  });

  test('the inverted output stands in for an inverter, unless it is turned off', () => {
    const path = deck('Q <- D', '<BO> Y = ^Q.');
    expect(cellsOf(path, 'cadat', '--reset none')).toBe('C1830');
    expect(cellsOf(path, 'cadat', '--reset none --no-inverted-outputs')).toMatch(/^C\d+ C1830$/);
    expect(cellsOf(path, banning('DFF'), '--reset none')).toBe('DFFQN');
    expect(cellsOf(path, banning(), '--reset none')).toBe('DFFQN');
  });

  test('a bit that resets to 1 is stored complemented where there is only a clear', () => {
    const library = file('cells.lib', CLEAR_ONLY);
    expect(cellsOf(deck('Q <- D'), library, '--reset async')).toBe('CLEARED');
    expect(cellsOf(deck('Q <- D'), library, '--reset async --set Q=1')).toBe('CLEARED NOT NOT');
  });

  test('a clock gate of several cells stores nothing at time 0', () => {
    const library = file('nand.genlib', 'GATE nand 1 y=!(a*b);');
    expect(cellsOf(deck('?E? Q <- ^D.'), library, '--reset none --clocking gated')).toContain('DFF');
  });

  test.each(['sync', 'async', 'none'])('gated clocks take less area, with the reset %s', (reset) => {
    const synth = (clocking) =>
      produce('synth', fixture('gcd.ddl'), ['cells.v', 'bench.v'], '--reset', reset, '--clocking', clocking);
    const gated = synth('gated');
    expectToPass(gated);
    expect(gated.area).toBeLessThan(synth('enable').area);
  });
});

test('BLIF gets no inverted output unless it is asked for', () => {
  const path = deck('Q <- D', '<BO> Y = ^Q.');
  const cells = (...options) => produce('synth', path, ['cells.blif'], '--reset', 'none', ...options).cells;
  expect([cells(), cells('--inverted-outputs')]).toEqual([1, 0]);
});

test('gated clocks get a warning, if there are any', () => {
  const warnings = (transfers) => decksmith('synth', deck(transfers), '--clocking', 'gated').err;
  expect(warnings('?E? Q <- D.')).toMatch(/warning\[gated-clocks\].*hazards/);
  expect(warnings('Q <- D')).toBe('');
});

test('the generic flip-flop gets a warning only where the library has others', () => {
  const outcome = (library, reset) => decksmith('synth', deck('Q <- D'), '--lib', library, '--reset', reset);
  const plain = banning('DFFR', 'DFFS', 'DFFRS');
  expect(outcome(plain, 'async')).toMatchObject({
    status: 0,
    err: expect.stringMatching(/warning\[generic-flip-flop\][^]*use --reset sync/),
  });
  expect(outcome(plain, 'sync').err).toBe('');
  expect(outcome(file('gates.genlib', 'GATE nand 1 y=!(a*b);'), 'async').err).toBe('');
});
