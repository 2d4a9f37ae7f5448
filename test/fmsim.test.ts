/** Whole decks: the report's PDP-8 and the fixtures, through every command. */
import { join } from 'node:path';
import { simulate, synthesize } from '@decksmith/pipeline';
import { decksmith, succeed } from './support/command.ts';
import { file, folder, lines, read } from './support/files.ts';
import { fmsimDesign, inCorpus, inFixtures } from './support/fmsim.ts';
import { icarus } from './support/icarus.ts';
import { describeWith, root } from './support/needs.ts';

const [GCD, STACK] = ['gcd.fmsim', 'stack.fmsim'].map(inFixtures);

describeWith(['corpus'], 'the PDP-8', () => {
  const deck = inCorpus('pdp8.fmsim');
  const echo = ['--load', `RAM=${inCorpus('pdp8.RAM.hex')}`, '--set', 'PC=16'];

  test.each([
    ['pdp8.fmsim', []],
    ['pdp8-screens.fmsim', ['--start', 'fetch', '--engine', 'compiled']],
  ])('%s gives the expected trace', (name, more) => {
    const expected = read(inCorpus('pdp8.expected.csv'));
    const result = decksmith('sim', inCorpus(name), ...echo, '--cycles', '64', '--watch', lines(expected)[0], ...more);
    expect(result).toEqual({ status: 0, out: expected, err: '' });
  });

  test.each([
    ['multiply', 1516],
    ['sort', 21665],
  ])("the %s image gives SIMH's results", (name, cycles) => {
    const [header, values] = lines(read(inCorpus(`../isps/pdp8-${name}.final.csv`)));
    const load = { RAM: { name: 'image.hex', text: read(inCorpus(`../isps/pdp8-${name}.M.hex`)) } };
    const watch = header.replaceAll('M[', 'RAM[').split(',');
    const [{ rows }] = simulate(fmsimDesign(read(deck), { load, set: { PC: 128 } }), { watch, final: true });
    expect([rows[0].time, rows[0].values.join()]).toEqual([cycles, values]);
  });

  test.each([
    ['Q', '', 116, '29,0,1', 'reference'],
    ['AQ', 'AAAAAAAAAA\n', 418, '29,0,0', 'compiled'],
    ['ABQ', 'AAAAAAAAAABBBBBBBBBB\n', 720, '29,0,1', 'auto'],
  ])('the keys %s', (keys, printed, cycles, last, engine) => {
    const run = (...more) => decksmith('sim', deck, ...echo, '--keys', keys, '--engine', engine, ...more);
    expect(run()).toEqual({ status: 0, out: printed, err: '' });
    expect(run('--final', '--watch', 'PC,AC,L')).toEqual({ status: 0, out: `PC,AC,L\n${last}\n`, err: printed });
    expect(lines(run('--watch', 'PC').out)).toHaveLength(1 + cycles);
  });

  test('the debugger breaks on labels, and has the console', () => {
    const commands = file('commands', 'break TST.2/3; run; delete all; break 1STEP; run; delete all; run');
    const out = lines(succeed('debug', deck, ...echo, '--keys', 'AQ', '--commands', commands));
    expect(out.join('|')).toMatch(/in TST_2_3\|.*in n1STEP\|A{10}\|the design has stopped\|cycle 418, in THE_END$/);
  });

  describeWith(['iverilog'], 'as a netlist', () => {
    test('is proved, and multiplies', () => {
      const load = { RAM: { name: 'image.hex', text: read(inCorpus('../isps/pdp8-multiply.M.hex')) } };
      const design = fmsimDesign(read(deck), { load, set: { PC: 128 } });
      const netlist = synthesize(design, { effort: 'fast' });
      expect(netlist.check).toBe('proved');
      expect(design.inputs.map(({ name }) => name)).toEqual(['STOP_FLAG', 'SWITCHES', 'GET_IN_AC_in']);
      const rows = icarus(netlist.write('verilog'), design, Array(1530).fill({}), { watch: ['PC', 'AC', 'L'] });
      expect(rows.slice(1516)).toEqual(Array(14).fill('151,405,1'));
    });
  });
});

describe('the fixtures', () => {
  test('give their results', () => {
    expect(succeed('sim', GCD, '--set', 'X=36', '--set', 'Y=24', '--final')).toBe('DATA,A,B\n0,12,12\n');
    expect(succeed('sim', STACK, '--keys', 'ax')).toBe('xd\n');
  });

  test.each([GCD, STACK])('%s goes through every command', (deck) => {
    const place = folder();
    const [rtl, gates] = ['rtl.v', 'gates.blif'].map((name) => join(place, name));
    const checkOf = (...args) => JSON.parse(succeed(...args, '--effort', 'fast', '--json')).check;
    expect(decksmith('check', deck)).toEqual({ status: 0, out: '', err: '' });
    succeed('convert', deck, '-o', rtl);
    expect(read(rtl)).toMatch(/localparam \[\d:0\] (COMPARE|LITERAL) = /);
    expect(checkOf('pla', deck, '--scope', 'control', '--out-dir', place)).toBe('proved');
    expect(checkOf('synth', deck, '--memory', 'flops', '-o', gates)).toBe('proved');
    expect(JSON.parse(succeed('prove', deck, '--json')).verdict).toBe('proved');
  });

  test('a listing reads back', () => {
    const listing = file('gcd.ddl', succeed('translate', GCD));
    const run = (deck) =>
      succeed('sim', deck, '--set', 'X=35', '--set', 'Y=21', '--cycles', '12', '--watch', 'DATA,A,B');
    expect(run(listing)).toBe(run(GCD));
  });

  test('a deck is recognised by its text', () => {
    expect(succeed('rom', file('machine.4th', read(GCD)))).toBe(succeed('rom', GCD));
  });

  describeWith(['iverilog'], 'as netlists', () => {
    const run = (deck, rows, watch) => {
      const design = fmsimDesign(read(deck));
      const netlist = synthesize(design, { effort: 'fast' });
      expect(netlist.check).toBe('proved');
      return icarus(netlist.write('verilog'), design, rows, { watch });
    };

    test('one finds a divisor', () => {
      expect(run(GCD, Array(20).fill({ X: 35, Y: 21 }), ['A', 'B']).at(-1)).toBe('7,7');
    });

    test('the other prints by its strobe', () => {
      const rows = run(STACK, Array(30).fill({ TAKE_KEY_TOP_in: 65 }), ['TYPE_OUT', 'TYPE_OUT_TOP_out']);
      expect(rows.filter((row) => row !== '0,0')).toEqual(['1,65', '1,68']);
    });
  });
});

describe('the console', () => {
  const ddl = (kind) =>
    file('echo.ddl', `<SY> ECHO: <TI> P. <RE> T, K(8). <TE> N(8). <AU> A: P: T <- T @ 1D1${kind}..`);

  test("the manual's example", () => {
    const [, text] = /^```fmsim\n([^]*?)^```/m.exec(read(join(root, 'docs/fmsim.md')));
    expect(simulate(fmsimDesign(text), { console: { keys: 'HAL' }, final: true })[0].printed).toBe('IBM');
  });

  test.each([
    ['an input', ', ?T? K <- N.', 'T=N'],
    ['a register', ', K <- K', 'T=K'],
  ])('gives %s of another language its keys', (_, transfer, link) => {
    const args = ['--console-in', link, '--console-out', 'T=K', '--keys', 'é!', '--cycles', '8'];
    expect(succeed('sim', ddl(transfer), ...args)).toBe('\0é!\n');
  });

  test("a link replaces the deck's own", () => {
    const [{ printed }] = simulate(fmsimDesign(read(STACK)), { console: { keys: 'ab', out: { TYPE_OUT: 'PC' } } });
    expect(printed).toBe('\x03\x06');
  });

  test.each([
    [[GCD, '--keys', 'A'], 'has no keyboard and no printer'],
    [[STACK, '--console-out', 'TOP=TOP'], 'a strobe has one'],
    [[STACK, '--console-in', 'TAKE.KEY=DATA'], 'cannot take a key'],
    [[STACK, '--start', 'FETSH'], 'did you mean FETCH?'],
    [[STACK, '--top', 'OTHER'], 'it has STACK.MACHINE'],
    [[STACK, '--black-box', 'SUM'], 'FMSIM has no modules'],
    [[STACK, '--stack-depth', '65'], 'from 1 to 64'],
  ])('wrong usage %#', (args, message) => {
    expect(decksmith('sim', ...args)).toMatchObject({ status: 2, err: expect.stringContaining(message) });
  });
});
