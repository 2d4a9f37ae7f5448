/** The command's contract: its files, its streams and its exit status. */
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { built, decksmith, run, succeed } from './support/command.ts';
import { file, folder, lines, read } from './support/files.ts';
import { fixture, root } from './support/needs.ts';

const GCD = fixture('gcd.ddl');

test.each([
  ['no command', [], 'Usage: decksmith'],
  ['an unknown command', ['synthesise', GCD], 'unknown command'],
  ['an unknown option', ['synth', GCD, '--fast'], 'unknown option'],
  ['a missing file', ['check', 'no-such.ddl'], 'cannot read no-such.ddl: there is no such file'],
  ['a folder as a deck', ['check', root], 'it is a folder'],
  ['an unknown output format', ['synth', GCD, '-o', 'gcd.xyz'], 'not known from its extension'],
  ['a pass that does not exist', ['translate', GCD, '--pass', '8'], 'the passes are 1 to 7'],
  ['malformed limits', ['pla', GCD, '--out-dir', 'x', '--limits', '16x0x8'], 'three numbers'],
  ['a misspelt output', ['synth', GCD, '--observe', 'REDY'], 'did you mean READY?'],
  ['a value that is too wide', ['sim', GCD, '--cycles', '1', '--set', 'A=256'], '256 does not fit A'],
  ['a value for a computed terminal', ['sim', GCD, '--cycles', '1', '--set', 'READY=1'], 'cannot be set'],
  ['a value for an input of hardware', ['synth', GCD, '--set', 'X=1'], 'X is an input'],
  ['a run with no length', ['sim', GCD], 'nothing says how long to run'],
  ['a system that does not exist', ['check', GCD, '--top', 'LCM'], 'it has GCD'],
  ['an image for a register', ['sim', GCD, '--load', `A=${GCD}`], 'A is not a memory'],
])('%s is wrong usage', (_, args, message) => {
  expect(decksmith(...args)).toEqual({ status: 2, out: '', err: expect.stringContaining(message) });
});

test('check goes on after a faulty deck, and is silent about a good one', () => {
  expect(decksmith('check', GCD)).toEqual({ status: 0, out: '', err: '' });
  const { status, err } = decksmith('check', file('first.ddl', 'x'), GCD, file('last.ddl', 'y'));
  expect([status, err.match(/\w+\.ddl:1:1: error\[/g).length]).toEqual([1, 2]);
});

test('--from overrides an extension, and an unknown one needs none', () => {
  expect(decksmith('check', file('gcd.bolt', read(GCD)), '--from', 'ddl').status).toBe(0);
  expect(decksmith('check', file('GCD.TXT', read(GCD))).status).toBe(0);
});

test.each([
  ['CR LF', (text) => text.replaceAll('\n', '\r\n')],
  ['CR', (text) => text.replaceAll('\n', '\r')],
  ['a byte-order mark and Ctrl-Z', (text) => `\ufeff${text}\x1a`],
  ['UTF-16', (text) => Buffer.from(text, 'utf16le')],
  ['Windows-1252', (text) => Buffer.from(text.replace('bytes', 'oct\xe9ts'), 'latin1')],
])('a deck saved with %s', (_, save) => {
  expect(succeed('translate', file('gcd.ddl', save(read(GCD))))).toBe(succeed('translate', GCD));
});

test('modules come from a file or a folder on the path, or from beside the deck', () => {
  const deck = file('minute.ddl', read(fixture('modules.ddl')));
  expect(decksmith('check', deck).err).toContain('error[unknown-module]: no module STEPPER');
  for (const path of ['library', 'library/stepper.ddl'])
    expect(decksmith('check', deck, '--module-path', fixture(path)).status).toBe(0);
  file('Stepper.DDL', read(fixture('library/stepper.ddl')), dirname(deck));
  expect(decksmith('check', deck).status).toBe(0);
});

describe('outputs', () => {
  test('are all written, or none', () => {
    const place = folder();
    const earlier = file('gcd.v', 'earlier', place);
    const { status, err } = decksmith('synth', GCD, '--reset', 'async', '-o', earlier, '-o', join(place, 'gcd.blif'));
    expect([status, err]).toEqual([2, expect.stringContaining('BLIF has no asynchronous reset')]);
    expect([readdirSync(place), read(earlier)]).toEqual([['gcd.v'], 'earlier']);
  });

  test('never replace an input, even through a link', () => {
    const deck = file('gcd.txt', read(GCD));
    const link = join(dirname(deck), 'link.txt');
    symlinkSync(deck, link);
    for (const output of [deck, link]) expect(decksmith('synth', deck, '-o', output).err).toContain('is an input');
    expect(read(deck)).toBe(read(GCD));
  });

  test('that cannot be written are wrong usage', () => {
    const { status, err } = decksmith('convert', GCD, '-o', join(file('plain', ''), 'gcd.v'));
    expect([status, err]).toEqual([2, expect.stringContaining('a file stands where a folder is needed')]);
  });

  test('are the same bytes in another process and folder', () => {
    const [here, there] = [folder(), folder()];
    succeed('synth', GCD, '-o', join(here, 'gcd.v'));
    succeed('pla', GCD, '--out-dir', here);
    file('copy.ddl', read(GCD), there);
    run(built, ['synth', 'copy.ddl', '-o', 'gcd.v'], { cwd: there });
    run(built, ['pla', 'copy.ddl', '--out-dir', '.'], { cwd: there });
    for (const name of readdirSync(here)) expect(read(join(there, name))).toBe(read(join(here, name)));
  });
});

describe('synth', () => {
  const written = (name, ...options) => {
    const path = join(folder(), name);
    succeed('synth', ...options, '-o', path);
    return read(path);
  };

  test('the top module comes first, with clk and rst where there is storage', () => {
    expect(written('gcd.v', GCD)).toMatch(/^module GCD \(\n {2}input wire clk,\n {2}input wire rst,\n.*START/);
    expect(written('gcd.v', GCD, '--reset', 'none')).not.toContain('rst');
    expect(written('operators.v', fixture('operators.ddl'))).not.toMatch(/clk|rst/);
    expect(written('gcd.v', GCD, '--no-cell-models').match(/^module/gm)).toHaveLength(1);
  });

  test('--observe narrows the ports and drops what they do not need', () => {
    const deck = file('s.ddl', '<SY> S: <TI> P. <TE> D, E(3). <RE> A, B, C(3). <AU> K: P: A <- D, B <- A, C <- B*E..');
    expect(JSON.parse(succeed('synth', deck, '--json')).flipFlops).toBe(5);
    expect(succeed('synth', deck, '--observe', 'B')).toMatch(/2 flip-flops[^]*Left out: 3 register bits/);
  });

  test('the tables number cells from 1000 and pins from 2', () => {
    const deck = file('s.ddl', '<SY> S: <TI> P. <TE> A, B. <RE> Q. <AU> K: P: Q <- A ^* B..');
    expect(lines(written('s.cadat', deck, '--reset', 'none').replace(/ +/g, ' ').replace(/\n+/g, '\n'))).toEqual([
      'DESCRIPTION OF MODULE - S',
      ...['IDENTIFIER TABLE', ' NO. IDENTIFIER', ' 1 A', ' 2 B', ' 3 Q', ' 4 XXXXXXXXX', ' 5 clk'],
      ...['INPUT LIST', ' NET IDENTIFIER', ' 5 clk', ' 1 A', ' 2 B'],
      ...['OUTPUT LIST', ' NET IDENTIFIER', ' 3 Q'],
      ...['NET TABLE', ` NET${' CELL PIN'.repeat(5)}`, ' 1 1000 2', ' 2 1000 3', ' 3 1001 4', ' 4 1000 4 1001 3'],
      ...[' 5 1001 2', 'CELL TABLE', ' CELL NO STD. CELL', ' 1000 1220', ' 1001 1830'],
    ]);
  });
});

describe('pla', () => {
  test.each(['16x48x8', '8x6x8', '4x48x1', '2x1x1'])('the files keep within %s, as the summary says', (limits) => {
    const place = folder();
    const { arrays, check } = JSON.parse(succeed('pla', GCD, '--limits', limits, '--out-dir', place, '--json'));
    const [inputs, terms, outputs] = limits.split('x').map(Number);
    expect(check).toBe('proved');
    expect(readdirSync(place)).toHaveLength(arrays.length + 2);
    for (const array of arrays) {
      const rows = read(join(place, array.file)).match(/^[01-]* [01]+$/gm);
      const [and, or] = rows[0].split(' ');
      expect(array).toMatchObject({ inputs: and.length, terms: rows.length, outputs: or.length });
      expect([and.length <= inputs, rows.length <= terms, or.length <= outputs]).toEqual([true, true, true]);
    }
  });

  test('the program table lists columns and terms, and outputs share a term', () => {
    const place = folder();
    const deck = file('s.ddl', '<SY> S: <TE> A, B, C, Y, Z. <BO> Y = A*^B*C + A*^B*^C + ^A*C, Z = A*^B..');
    succeed('pla', deck, '--out-dir', place);
    const table = read(join(place, 'program.txt')).replace(/ +/g, ' ');
    expect(table).toContain(' 1 A input\n 2 B input\n 3 C input\n 4 Y output\n 5 Z output\n');
    expect(table.match(/[01X]{3} [1-]{2}$/gm).sort()).toEqual(['0X1 1-', '10X 11']);
  });

  test('arrays of one input cannot hold a gate', () => {
    const place = join(folder(), 'arrays');
    const { status, err } = decksmith('pla', GCD, '--limits', '1x8x8', '--out-dir', place);
    expect([status, existsSync(place), err]).toEqual([1, false, expect.stringContaining('error[does-not-fit]')]);
  });

  test('arrays left from a larger program get a warning', () => {
    const place = folder();
    succeed('pla', GCD, '--limits', '8x8x4', '--out-dir', place);
    expect(decksmith('pla', GCD, '--out-dir', place).err).toContain('not part of this program');
  });
});

describe('as a process', () => {
  test('it reads standard input, and exits with the status', () => {
    expect(run(built, ['translate', '-'], { input: read(GCD) })).toBe(succeed('translate', GCD));
    const { status, stderr } = spawnSync(built, ['check', '-'], { input: '<SY>', encoding: 'utf8' });
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^<stdin>:1:5: error\[/)]);
  });

  test('a closed pipe ends a long trace quietly', () => {
    const script = '"$0" sim "$1" --cycles 999999999 | head -n 1; exit "${PIPESTATUS[0]}"';
    const { status, stdout, stderr } = spawnSync('bash', ['-c', script, built, GCD], { encoding: 'utf8' });
    expect([status, stdout, stderr]).toEqual([0, 'READY,A,B,EUCLID\n', '']);
  });

  test("--version is the package's", () => {
    expect(run(built, ['--version']).trim()).toBe(JSON.parse(read(join(root, 'package.json'))).version);
  });
});
