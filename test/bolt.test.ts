/** BOLT: the report's latch, the fixtures, the meaning of a circuit, and each command. */
import { join } from 'node:path';
import { synthesize, toHol, toVerilog, translate, verify, verifyCircuit } from '@decksmith/pipeline';
import { Random } from '@decksmith/source';
import { decksmith, succeed } from './support/command.ts';
import { designOf, refusal } from './support/decks.ts';
import { file, folder, lines, read } from './support/files.ts';
import { hol } from './support/hol.ts';
import { icarus } from './support/icarus.ts';
import { describeWith, root, shared } from './support/needs.ts';
import { bolt, levelsInIcarus, levelsOf, randomModule } from './support/switch.ts';

const FIXTURES = ['adder', 'shifter', 'cell', 'ring', 'select'];
const fixture = (name) => join(root, 'fixtures/bolt', name);
const LATCH = join(shared, 'corpus/bolt/latch');
const ADDER = fixture('adder.bolt');

const traceOf = (stem, ...options) => succeed('sim', `${stem}.bolt`, '--stimulus', `${stem}.stimulus.csv`, ...options);

function tableOf(path) {
  const [header, ...rows] = lines(read(path));
  return { names: header.split(','), rows: rows.map((row) => row.replaceAll(',', '')) };
}

function expectSameInIcarus(stem) {
  const design = bolt(read(`${stem}.bolt`));
  const [stimulus, expected] = [tableOf(`${stem}.stimulus.csv`), tableOf(`${stem}.expected.csv`)];
  const ports = { name: design.name, inputs: stimulus.names, outputs: expected.names };
  expect(levelsInIcarus([{ ...ports, verilog: toVerilog(design), rows: stimulus.rows }])).toEqual([expected.rows]);
}

describeWith(['corpus'], "the report's latch", () => {
  test('gives Table 1', () => expect(traceOf(LATCH)).toBe(read(`${LATCH}.expected.csv`)));

  test('has the definition of section 4.5', () => {
    expect(toHol(bolt(read(`${LATCH}.bolt`))).replace(/\s+/g, ' ')).toContain(
      "LATCH (qn, g, d) = ?n1 n1' n1''. NTRAN (n1', g, d) /\\ INVR S1aa S0aa Xaa (qn, n1) /\\ " +
        "INVR S1rr S0rr Xrr (n1'', qn) /\\ JOIN (n1, n1', n1'')",
    );
  });

  describeWith(['iverilog'], 'in Icarus', () => test('gives Table 1', () => expectSameInIcarus(LATCH)));
});

test.each(FIXTURES)('%s gives its trace', (name) => {
  expect(traceOf(fixture(name))).toBe(read(fixture(`${name}.expected.csv`)));
});

const deck = (body, outputs = 'y') => `MODULE ${outputs} .M a b c; BEGIN ${body} END;`;

test.each([
  ['AND', 'y .AND a b c;', '111 110 0XX 11X', '1 0 0 X'],
  ['NAND', 'y .NAND a b;', '110 100 X00 X10', '0 1 1 X'],
  ['OR and NOR', 'y .OR a b; z .NOR a b;', '000 010 X10 X00', '01 10 10 XX', 'y z'],
  ['XOR and XNOR', 'y .XOR a b c; z .XNOR a b;', '000 100 110 111 11X', '01 10 01 11 X1', 'y z'],
  ['BUF and INVR', 'y .BUF a; z .INVR a;', '000 100 X00', '01 10 XX', 'y z'],
  ['supplies', 'y .BUF vcc; z .OR gnd vss;', '000', '10', 'y z'],
  ['charge', 'y .NTRAN a b;', '010 110 000 100 010 1X0 000', 'X 1 1 0 0 X X'],
  ['a p-type', 'y .PTRAN a b;', '110 010 100', 'X 1 1'],
  ['X on a gate', 'y .NTRAN a b;', '110 X10 X00', '1 1 X'],
  ['a way backwards', 'm .BUF b; m .NTRAN a y;', '110 100 010', '1 0 0'],
  ['shared charge', 'y .NTRAN a vdd; z .NTRAN a b; y .NTRAN c z;', '110 011 100 001', '11 11 10 XX', 'y z'],
  ['equal drivers', 'y .BUF a; y .BUF b;', '000 110 010', '0 1 X'],
  ['the stronger driver', "y .BUF a; y .BUF b (STR='RR');", '010 100 1X0 X10', '0 1 1 X'],
  ['a wired AND', "y .BUF a (STR='RA'); y .BUF b (STR='RA');", '110 010 X00 X10', '1 0 0 X'],
  ['a resistive load', "y .PTRAN vss vdd (STR='RR'); y .NTRAN a vss;", '000 100 X00', '1 0 X'],
  ['a floating driver', "y .BUF a (STR='FA'); y .BUF b (STR='RR');", '010 110 100', '0 1 0'],
  ['a blocked path', "m .BUF a; m .BUF b (STR='RR'); y .NTRAN vdd m (STR='RR');", '100 010', '1 0'],
  ['an input that no gate overrides', 'm .BUF vss; m .NTRAN vdd a; y .BUF a;', '100', '1'],
  ['a latch of gates', 'y .NAND a z; z .NAND b y;', '110 010 110 100 110', 'XX 10 10 01 01', 'y z'],
  ['a pulse', 'n .INVR a; p .AND a n; y .NTRAN p b;', '010 110 100 000 100', 'X 1 1 1 0'],
])('the meaning of %s', (_, body, rows, expected, outputs = 'y') => {
  const design = bolt(deck(body, outputs));
  expect(levelsOf(design, ['A', 'B', 'C'], rows.split(' '))).toEqual({ rows: expected.split(' '), warnings: [] });
});

test('STR on a module weakens what drives its outputs', () => {
  const text = `MODULE y .TWO a; BEGIN m .INVR a; y .INVR m; END; ${deck("y .TWO a (STR='RR'); y .NTRAN b c;")}`;
  expect(levelsOf(bolt(text), ['A', 'B', 'C'], ['100', '110', '011']).rows).toEqual(['1', '0', '1']);
});

test('a module may take the name of a primitive, and modules may stand between BEGIN_BOLT and END_BOLT', () => {
  const text = `BEGIN_BOLT ${deck('y .and a, b;')} module y .AND a b; begin y .NOR a b; end; END_BOLT`;
  expect(levelsOf(bolt(text), ['A', 'B', 'C'], ['000', '110']).rows).toEqual(['1', '0']);
});

test('only what oscillates becomes X, also where the rings have a vast common period', () => {
  const ring = (length) =>
    Array.from({ length }, (_, at) =>
      at ? `r${length}n${at} .INVR r${length}n${at - 1};` : `r${length}n0 .NAND a r${length}n${length - 1};`,
    ).join(' ');
  const design = bolt(
    deck(`${[3, 5, 7, 11, 13, 17, 19, 23, 29].map(ring).join(' ')} y .NAND r3n0 b; z .INVR a;`, 'y z'),
  );
  const { rows, warnings } = levelsOf(design, ['A', 'B', 'C'], ['010', '100', '110', '010']);
  expect([rows, warnings.map(({ code }) => code)]).toEqual([['01', '10', 'X0', '01'], ['oscillation']]);
});

test('a long chain that stores settles without a warning', () => {
  const chain = Array.from({ length: 3000 }, (_, at) => `n${at + 1} .INVR n${at};`).join('\n');
  const design = bolt(deck(`n0 .BUF a; ${chain} y .NTRAN b n3000;`));
  expect(levelsOf(design, ['A', 'B', 'C'], ['110', '010', '000'])).toEqual({ rows: ['1', '0', '0'], warnings: [] });
});

describe('sim and debug', () => {
  const shifter = fixture('shifter');

  test('take --watch, --cycles and --final', () => {
    expect(traceOf(shifter, '--watch', 'cell_1.held,M1', '--cycles', '2')).toBe('CELL_1.HELD,M1\n1,0\n1,0\n');
    expect(traceOf(shifter, '--cycles', '7', '--final')).toBe('Q1,Q2\n0,1\n');
  });

  test('write X to a waveform', () => {
    const path = join(folder(), 'run.vcd');
    traceOf(shifter, '--watch', 'Q1', '--cycles', '3', '--vcd', path);
    expect(read(path).match(/^[01x](?=s0$)/gm)).toEqual(['x', '1']);
  });

  test('--set gives an input its level, and another node its charge', () => {
    const options = ['--set', 'Q=1', '--set', 'D=X', '--cycles', '1', '--watch', 'Q,NQ,ND'];
    expect(decksmith('sim', fixture('cell.bolt'), ...options)).toEqual({ status: 0, out: 'Q,NQ,ND\n1,0,X\n', err: '' });
  });

  test('the debugger shows and sets levels', () => {
    const script = file(
      'script',
      'print Q; set Q = 0; print NQ; set WORD = 1; step; print BIT; set WORD = X; print WORD',
    );
    const shown = lines(succeed('debug', fixture('cell.bolt'), '--commands', script));
    expect(shown).toEqual(expect.arrayContaining(['Q = X', 'NQ = 1', 'BIT = 0', 'WORD = X']));
  });
});

describe('a circuit of gates', () => {
  const SUM = '<SY> SUM: <TE> A1,A0,B1,B0,S2,S1,S0. <BO> S0=A0@B0, S1=A1@B1@(A0*B0), S2=A1*B1+(A1@B1)*A0*B0..';

  test('is equal to its specification, also under both models, and to its listing', () => {
    const design = bolt(read(ADDER));
    expect(verify(design, designOf(SUM)).verdict).toBe('proved');
    expect(verify(design, designOf(translate(design), { observe: ['S2', 'S1', 'S0'] })).verdict).toBe('proved');
    expect(verifyCircuit(designOf(SUM), design).verdict).toBe('correct');
  });

  test.each([
    ['check'],
    ['optimize', '--effort', 'fast'],
    ['synth', '--effort', 'fast', '--modular'],
    ['pla', '--effort', 'fast', '--out-dir', folder()],
    ['convert', '-o', join(folder(), 'adder.blif')],
    ['verify', ADDER],
    ['prove', '--never', 'S2 & S1 & S0'],
    ['prove', '--set', 'A1=0', '--set', 'B1=0', '--never', 'S2'],
  ])('goes through %s', (command, ...options) => {
    expect(decksmith(command, ADDER, ...options)).toMatchObject({ status: 0, err: '' });
  });

  test('is built with the strengths that decide a shared node', () => {
    const design = bolt(deck("y .BUF a (STR='RA'); y .BUF b (STR='RA'); z .BUF c; z .INVR a (STR='RR');", 'y z'));
    expect(verify(design, designOf('<SY> S: <TE> A,B,C,Y,Z. <BO> Y=A*B, Z=C..')).verdict).toBe('proved');
  });

  test.each([
    ['y .NTRAN a b;', 'switch-level', 'the transistor between Y and B'],
    ['y .BUF a; y .BUF b;', 'switch-level', 'another gate'],
    ["y .BUF a (STR='FA');", 'switch-level', 'stored charge'],
    ['y .BUF m;', 'switch-level', 'nothing drives M'],
    ['y .NAND a m; m .NAND b y;', 'combinational-loop', 'Y'],
  ])('%s is not built', (body, code, words) => {
    const diagnostics = refusal(() => synthesize(bolt(deck(body))));
    expect(diagnostics).toMatchObject([{ code, message: expect.stringContaining(words) }]);
  });

  describeWith(['iverilog'], 'in Icarus', () => {
    test('adds as a proved netlist', () => {
      const design = bolt(read(ADDER));
      const netlist = synthesize(design, { effort: 'fast' });
      const rows = Array.from({ length: 16 }, (_, n) => ({
        A1: n >> 3,
        A0: (n >> 2) & 1,
        B1: (n >> 1) & 1,
        B0: n & 1,
      }));
      const sums = rows.map((_, n) => [...((n >> 2) + (n & 3)).toString(2).padStart(3, '0')].join());
      expect([netlist.check, icarus(netlist.write('verilog'), design, rows)]).toEqual(['proved', sums]);
    });
  });
});

test.each([['translate'], ['optimize'], ['synth'], ['prove'], ['pla', '--out-dir', folder()]])(
  '%s points to the transistor in its way',
  (command, ...options) => {
    const { status, err } = decksmith(command, fixture('select.bolt'), ...options);
    expect([status, err]).toEqual([1, expect.stringContaining('select.bolt:4:5: error[switch-level]')]);
  },
);

test('transistors and gates are verified together, unless they have strengths', () => {
  expect(decksmith('check', fixture('select.bolt'))).toEqual({ status: 0, out: '', err: '' });
  const [text, table] = [read(fixture('select.bolt')), fixture('select.pla')];
  const verdicts = (changed, ...options) => {
    const result = JSON.parse(decksmith('verify', table, file('deck', changed), '--json', ...options).out);
    return `${result.switch.verdict} ${result.threshold.verdict}`;
  };
  expect(verdicts(text)).toBe('correct correct');
  expect(verdicts(text.replace(/\bs\b/g, 'pick'), '--match', 'order')).toBe('correct correct');
  expect(verdicts(text.replace('y .PTRAN off a;', ''))).toBe('correct incorrect');
  expect(verdicts(text.replace('.INVR', '.BUF'))).toBe('inconsistent inconsistent');
  expect(decksmith('verify', fixture('cell.bolt'), table).err).toContain('have no strengths');
});

describeWith(['iverilog'], 'Icarus', () => {
  test.each(['adder', 'shifter', 'cell', 'select'])('gives the trace of %s', (name) =>
    expectSameInIcarus(fixture(name)),
  );

  test('agrees on random circuits whose transistors have no X on their gates', () => {
    const random = new Random(1);
    const cases = Array.from({ length: 200 }, (_, at) => randomModule(random, `M${at}`, true)).flatMap((made) => {
      const rows = Array.from({ length: 20 }, () => random.below(8).toString(2).padStart(3, '0'));
      const design = bolt(made.text);
      const { rows: ours, warnings } = levelsOf(design, made.inputs, rows);
      return warnings.length > 0 ? [] : { ...made, rows, ours, verilog: toVerilog(design) };
    });
    expect(cases.length).toBeGreaterThan(150);
    expect(levelsInIcarus(cases)).toEqual(cases.map(({ ours }) => ours));
  });
});

describeWith(['hol88'], 'hol88', () => {
  test('loads the fixtures and a large module into one theory, where join gives the stronger state', () => {
    const chain = Array.from({ length: 250 }, (_, at) => `n${at + 1} .NOR n${at} in; y .PTRAN n${at} b (STR='RR');`);
    const large = `MODULE y .LARGE n0 in b idle; BEGIN ${chain.join('\n')} y .XNOR in b; END;`;
    const texts = [...FIXTURES.filter((name) => name !== 'cell').map((name) => read(fixture(`${name}.bolt`))), large];
    const every = deck("y .BUF a (STR='AR'); y .BUF a (STR='RR'); y .BUF a (STR='FF'); y .NTRAN a b;");
    const scripts = [...texts, every].map((text) => file('script.ml', toHol(bolt(text))));
    // Debian's hol88 lacks the theorems of arithmetic, so numerals are compared in ML.
    const declarations = `
      let LESS_CONV tm = let op, [m; n] = strip_comb tm in let value = int_of_string o fst o dest_const in
        if op = "$<" then mk_thm ([], mk_eq (tm, if value m < value n then "T" else "F")) else fail;;
      let joins goal = prove (goal,
        PURE_REWRITE_TAC (map (\\name. definition \`-\` (name ^ \`_def\`))
          (words \`join Lesser Greater Nil S0aa S1aa S0rr S1rr S0ff Xaa Xar Xrr\`)) THEN
        PURE_REWRITE_TAC [FST; SND] THEN CONV_TAC (DEPTH_CONV (ADD_CONV ORELSEC LESS_CONV)) THEN REWRITE_TAC []);;`;
    const facts = {
      stronger: 'joins "join S0aa S1rr = S0aa"',
      equal: 'joins "join S1rr S0rr = Xrr"',
      off: 'joins "join Nil S0ff = S0ff"',
      unknown: 'joins "join Xrr S1aa = S1aa"',
      partly: 'joins "join Xar S0aa = Xaa"',
      wrong: 'joins "join S0aa S1aa = S0aa"',
    };
    const holding = Object.fromEntries(Object.keys(facts).map((name) => [name, name !== 'wrong']));
    expect(hol(scripts, facts, declarations)).toEqual(holding);
  });
});
