/** Whole ISPS decks, through every command. */
import { symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readDesign } from '@decksmith/pipeline';
import { decksmith, succeed } from './support/command.ts';
import { source } from './support/decks.ts';
import { file, folder, lines, read } from './support/files.ts';
import { icarus } from './support/icarus.ts';
import { describeWith, fixture, root, shared } from './support/needs.ts';
import { prove } from './support/proof.ts';

const own = (name) => join(root, 'fixtures/isps', name);

/** The options of a run that stops, and its last state, worked out from the decks' texts. */
const RUNS = {
  wren: { options: ['--load', `MB=${own('wren.hex')}`], final: { PC: 4, CAUSE: 2, R0: 144, R1: 233, R2: 144, R3: 0 } },
  mailbox: { options: [], final: { TOTAL: 1 + 4 + 9 + 16 + 25, COUNT: 5, FULL: 0 } },
  gcd: { options: [], inputs: { START: 1, X: 84, Y: 36 } },
};

const lastRow = (path, watch, ...options) => lines(succeed('sim', path, '--final', '--watch', watch, ...options))[1];

test('the Wren leaves the Fibonacci numbers in memory', () => {
  const watch = 'MB[63],MB[62],MB[61],MB[52],MW[26],R[1],Program.Counter';
  expect(lastRow(own('wren.isp'), watch, ...RUNS.wren.options)).toBe(`1,1,2,144,${144 * 256 + 89},233,4`);
});

test('the Wren traps an unknown code', () => {
  expect(lastRow(own('wren.isp'), 'CAUSE', '--set', 'MW[0]=0x9000', '--set', 'Words[1]=0xF000')).toBe('1');
});

test('gcd takes a cycle for each round', () => {
  const set = ['START=1', 'X=84', 'Y=36'].flatMap((setting) => ['--set', setting]);
  const rows = lines(succeed('sim', own('gcd.isp'), '--cycles', '8', '--watch', 'A,B', ...set));
  expect(rows.slice(1).join(' ')).toBe('0,0 48,36 12,36 36,12 24,12 12,12 0,12 12,0');
});

describe.each(Object.keys(RUNS))('%s', (name) => {
  const path = own(`${name}.isp`);
  const { options, final, inputs } = RUNS[name];

  test('has no warning, is consistent, and is written as a listing and as HOL', () => {
    expect(decksmith('check', path)).toEqual({ status: 0, out: '', err: '' });
    expect(prove(path, '--effort', 'fast').status).toBe(0);
    expect(decksmith('check', file('listing.ddl', succeed('translate', path))).status).toBe(0);
    const hol = join(folder(), 'deck.ml');
    succeed('convert', path, '-o', hol);
    expect(read(hol)).toContain('new_definition');
  });

  if (final) {
    test.each(['reference', 'auto'])('stops in its last state, by the engine %s', (engine) => {
      expect(lastRow(path, Object.keys(final).join(), ...options, '--engine', engine)).toBe(
        Object.values(final).join(),
      );
    });

    test('so does its listing', () => {
      const listing = file('listing.ddl', succeed('translate', path));
      expect(lastRow(listing, Object.keys(final).join(), ...options, '--cycles', '400')).toBe(
        Object.values(final).join(),
      );
    });
  }

  describeWith(['iverilog'], 'in Icarus', () => {
    test('its netlist is proved, and it and the RTL come to the same result', () => {
      const [netlist, rtl] = ['netlist.v', 'rtl.v'].map((output) => join(folder(), output));
      const summary = JSON.parse(succeed('synth', path, '-o', netlist, '--effort', 'fast', '--json', ...options));
      expect(summary.check).toBe('proved');
      succeed('convert', path, '-o', rtl, ...options);
      const ports = readDesign(source(read(path), path), {
        from: 'isps',
        include: (part) => source(read(own(part)), part),
      });
      const rows = Array.from({ length: 400 }, (_, at) =>
        at === 0 ? { rst: 1 } : { rst: 0, ...inputs, ...(inputs && at > 1 && { START: 0 }) },
      );
      const expected = final ?? { READY: 1, A: 12, B: 0 };
      for (const output of [netlist, rtl])
        expect(icarus(read(output), ports, rows, { watch: Object.keys(expected) }).at(-1)).toBe(
          Object.values(expected).join(),
        );
    });
  });
});

test('the mailbox fits arrays, and a property can name its carriers', () => {
  const { arrays } = JSON.parse(
    succeed('pla', own('mailbox.isp'), '--out-dir', folder(), '--effort', 'fast', '--json'),
  );
  expect(arrays.length).toBeGreaterThan(0);
  const verdictOf = (claim) => prove(own('mailbox.isp'), '--assert', claim).verdict;
  expect([verdictOf('TOTAL <= 55'), verdictOf('post.VALUE < 25')]).toEqual(['proved', 'refuted']);
});

test("the manual's deck prints what the manual says, and is known by its text", () => {
  const path = file('ones', /```isps\n([^]*?)```/.exec(read(join(root, 'docs/isps.md')))[1]);
  expect(decksmith('sim', path, '--set', 'WORD=11', '--watch', 'COUNT')).toEqual({
    status: 0,
    out: 'COUNT\n0\n1\n2\n2\n3\n',
    err: '',
  });
});

test('options that mean nothing are refused', () => {
  const refused = [
    [fixture('gcd.ddl'), '--start', 'A'],
    [own('gcd.isp'), '--start', 'nothing'],
    [own('gcd.isp'), '--top', 'nothing'],
    [own('gcd.isp'), '--black-box', 'reduce'],
  ];
  expect(refused.map((args) => decksmith('check', ...args).status)).toEqual([2, 2, 2, 2]);
  expect(lastRow(own('gcd.isp'), 'A', '--start', 'reduce', '--set', 'A=21', '--set', 'B=14')).toBe('7');
  expect(() => readDesign(source(read(fixture('gcd.ddl'))), { start: 'A' })).toThrow('start is for');
});

describe('REQUIRE.ISP', () => {
  function requiring(name) {
    const outside = file('part.isp', 'DEFINE N := 5');
    const path = file('decks/top.isp', `REQUIRE.ISP |${name ?? outside}|, T()<7:0> := (T = N)`, dirname(outside));
    return { path, outside, beside: (part, text) => file(part, text, dirname(path)) };
  }

  test('finds a file in any case, and one beside the file that asks', () => {
    const { path, beside } = requiring('lib/FIRST');
    beside('lib/first.isp', 'REQUIRE.ISP |second.isp|');
    beside('lib/second.isp', 'DEFINE N := 6');
    expect(lastRow(path, 'T')).toBe('6');
  });

  test.each(['../part.isp', undefined, 'link.isp'])('reads %s outside the folder only on the module path', (name) => {
    const { path, outside } = requiring(name);
    symlinkSync(outside, join(dirname(path), 'link.isp'));
    expect(decksmith('check', path)).toMatchObject({ status: 1, err: expect.stringContaining('unknown-file') });
    expect(lastRow(path, 'T', '--module-path', dirname(outside))).toBe('5');
  });

  test('sees a circle under another spelling', () => {
    expect(decksmith('check', requiring('../decks/TOP.ISP').path).err).toContain('error[recursion]');
  });
});

describeWith(['corpus'], 'the corpus', () => {
  const corpus = (name) => join(shared, 'corpus/isps', name);
  const image = (program) => ['--set', 'PC=128', '--load', `M=${corpus(`pdp8-${program}.M.hex`)}`];
  const MINI = ['--load', `MP=${corpus('mini.MP.hex')}`];

  function expectFinal(deck, result, ...options) {
    const [header, row] = lines(read(corpus(result)));
    expect(lastRow(corpus(deck), header, ...options)).toBe(row);
  }

  test.each(['multiply', 'sort', 'operate', 'differences'])('the PDP-8 runs %s as SIMH does', (program) =>
    expectFinal('pdp8-real.isp', `pdp8-${program}.final.csv`, ...image(program)),
  );

  test('a cycle is an instruction', () => {
    const rows = lines(
      succeed('sim', corpus('pdp8-real.isp'), '--watch', 'PC', '--engine', 'reference', ...image('sort')),
    );
    expect(rows.length - 1).toBe(2714);
  });

  test('the PDP-8 as printed differs as it should', () =>
    expectFinal('pdp8.isp', 'pdp8-differences.printed.csv', ...image('differences'), '--cycles', '20'));

  test('the minicomputer multiplies', () => expectFinal('mini.isp', 'mini.final.csv', ...MINI));

  test('the only races are those of rotating both ways', () => {
    const warningsOf = (deck) => readDesign(source(read(corpus(deck))), { from: 'isps' }).warnings;
    expect(warningsOf('mini.isp')).toEqual([]);
    for (const deck of ['pdp8.isp', 'pdp8-real.isp'])
      expect(warningsOf(deck).map(({ code, text }) => code === 'race' && text.includes('If rar'))).toEqual([
        true,
        true,
      ]);
  });

  describeWith(['iverilog'], 'in Icarus', () => {
    test("the minicomputer's netlist is proved, and multiplies", () => {
      const output = join(folder(), 'mini.v');
      const summary = JSON.parse(
        succeed('synth', corpus('mini.isp'), '-o', output, '--effort', 'fast', '--json', ...MINI),
      );
      const ports = readDesign(source(read(corpus('mini.isp'))), { from: 'isps' });
      const rows = Array.from({ length: 600 }, (_, at) => ({ rst: +(at === 0) }));
      const expected = lines(read(corpus('mini.final.csv')))[1]
        .split(',')
        .slice(0, 3)
        .join();
      expect([summary.check, icarus(read(output), ports, rows, { watch: ['PC', 'ACC', 'IR'] }).at(-1)]).toEqual([
        'proved',
        expected,
      ]);
    });
  });
});
