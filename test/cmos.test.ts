/** CMOS terms: their relations, their verdicts and their simulation. */
import { join } from 'node:path';
import { readDesign, toHol, toVerilog, translate, verifyCircuit } from '@decksmith/pipeline';
import { Random } from '@decksmith/source';
import { decksmith, succeed } from './support/command.ts';
import { designOf, source } from './support/decks.ts';
import { file, folder, lines, read } from './support/files.ts';
import { hol } from './support/hol.ts';
import { describeWith, root, shared } from './support/needs.ts';
import { cmos, levelsInIcarus, levelsOf, rippleAdder, termOf } from './support/switch.ts';

const MODELS = ['switch', 'threshold'];
const fixture = (name) => join(root, 'fixtures/cmos', name);
const table = (text) => readDesign(source(text, 'spec.pla'), { from: 'pla' });
const NAND = fixture('nand.pla');

function verdictOf(...args) {
  const { status, out } = decksmith('verify', ...args, '--json');
  return { status, ...JSON.parse(out) };
}

describeWith(['corpus'], 'the corpus', () => {
  const corpus = (name) => join(shared, 'corpus/cmos', name);
  const SPECIFICATIONS = {
    inverter: file('not.pla', '.i 1\n.o 1\n.ilb i\n.ob o\n0 1\n'),
    pass_transistor: file('wire.blif', '.model wire\n.inputs in\n.outputs out\n.names in out\n1 1\n.end\n'),
    short: file('one.blif', '.model one\n.outputs x\n.names x\n1\n.end\n'),
    full_adder: file('sum.ddl', '<SY> FA: <TE> A,B,CIN,SUM,COUT. <BO> SUM=A@B@CIN, COUT=A*B+A*CIN+B*CIN..'),
  };

  test.each(Object.keys(SPECIFICATIONS))('%s has its verdicts and its relations', (name) => {
    const path = corpus(`${name}.cmos`);
    const row = lines(read(corpus('verdicts.csv'))).find((line) => line.startsWith(name));
    const expected = row.split(',').slice(-2);
    const result = verdictOf(path, SPECIFICATIONS[name]);
    expect(MODELS.map((model) => result[model].verdict)).toEqual(expected);
    expect([result.status, result.verdict]).toEqual([+(expected[1] !== 'correct'), expected[1]]);
    for (const model of MODELS)
      expect(succeed('translate', path, '--model', model)).toBe(read(corpus(`${name}.${model}.csv`)));
  });

  describeWith(['iverilog'], 'in Icarus', () => {
    test('the full adder adds, as it does in sim', () => {
      const design = cmos(read(corpus('full_adder.cmos')));
      const relation = lines(read(corpus('full_adder.switch.csv'))).slice(1);
      const [rows, sums] = [[0, 3], [3]].map((ends) => relation.map((row) => row.replaceAll(',', '').slice(...ends)));
      const ports = { name: 'term', inputs: ['a', 'b', 'cin'], outputs: ['sum', 'cout'] };
      expect(levelsInIcarus([{ ...ports, verilog: toVerilog(design), rows }])).toEqual([sums]);
      expect(levelsOf(design, ports.inputs, rows).rows).toEqual(sums);
    });
  });
});

describe('verify', () => {
  test('takes the files in either order, and one model or both', () => {
    const correct = { verdict: 'correct' };
    expect(verdictOf(NAND, fixture('nand.cmos'))).toEqual({
      status: 0,
      ...correct,
      switch: correct,
      threshold: correct,
    });
    expect(verdictOf(fixture('weak.cmos'), NAND, '--model', 'switch')).toEqual({
      status: 0,
      ...correct,
      switch: correct,
    });
  });

  test('shows the assignment of a degraded output', () => {
    expect(verdictOf(fixture('weak.cmos'), NAND)).toMatchObject({
      status: 1,
      verdict: 'incorrect',
      threshold: {
        inputs: { a: 'Lo', b: 'Hi' },
        differences: [{ output: 'y', allowed: 'X', specified: 'Hi' }],
        assignment: { na: 'Hi', y: 'X' },
      },
    });
  });

  test('shows the path of a short, and writes inputs on which sim gives X', () => {
    const [clash, run] = [fixture('clash.cmos'), join(folder(), 'run.csv')];
    const { status, out } = decksmith('verify', clash, NAND, '-o', run);
    expect([status, ...lines(out).slice(1, 5)]).toEqual([
      1,
      '  switch model: inconsistent',
      '    no assignment is allowed for a=1 b=0',
      '    short from high to low: p - y - m - g',
      expect.stringMatching(/^ +p - y at .*clash\.cmos:5:9$/),
    ]);
    expect(succeed('sim', clash, '--stimulus', run)).toBe('y\nX\n');
  });

  test('holds an input, and leaves an output free where the table does', () => {
    expect(verdictOf(fixture('clash.cmos'), NAND, '--set', 'b=1').verdict).toBe('correct');
    const partial = table('.i 2\n.o 1\n.ilb a b\n.ob y\n.type fr\n11 0\n');
    expect(verifyCircuit(cmos('Hide g (Join (Gnd g) (Ntran a y g))'), partial).verdict).toBe('correct');
  });

  test('a loop that inverts is inconsistent only where there is no X', () => {
    const ring = cmos(termOf(['Pwr p', 'Gnd g', 'Ptran y p y', 'Ntran y y g'], ['p', 'g']));
    const result = verifyCircuit(ring, table('.i 1\n.o 1\n.ob y\n1 1\n'));
    expect([result.switch.verdict, result.switch.short, result.threshold.verdict]).toEqual([
      'inconsistent',
      undefined,
      'incorrect',
    ]);
  });

  test.each([
    ['.i 2\n.o 1\n.ilb a b\n.ob z\n00 1\n', 'has no output z'],
    ['.i 1\n.o 1\n.ilb a\n.ob y\n0 1\n', 'has no input b'],
  ])('names a port that has no match', (text, words) => {
    const { status, err } = decksmith('verify', fixture('nand.cmos'), file('spec.pla', text));
    expect([status, err]).toEqual([1, expect.stringContaining(words)]);
  });

  test('refuses a specification with storage, or of transistors', () => {
    expect(decksmith('verify', fixture('nand.cmos'), fixture('weak.cmos')).status).toBe(2);
    expect(decksmith('verify', fixture('nand.cmos'), join(root, 'fixtures/ddl/gcd.ddl')).err).toContain('is storage');
  });

  describe('a ripple adder of 16 bits', () => {
    const SUM = `<SY> ADD: <TE> A(15:0), B(15:0), CIN, S(15:0), COUT, C(15:0), K(15:0).
      <BO> K = C(14:0)"CIN, C = A*B + (A@B)*K, S = A@B@K, COUT = C(15)..`;
    const { devices, hidden } = rippleAdder(16);
    const judged = (list, options = {}) =>
      verifyCircuit(cmos(termOf(list, hidden)), designOf(SUM), { observe: ['S', 'COUT'], ...options });

    test('is correct', () => expect(judged(devices)).toMatchObject({ verdict: 'correct', warnings: [] }));
    test('lacks a transistor', () => expect(judged(devices.toSpliced(402, 1)).verdict).toBe('incorrect'));
    test('has one too many', () => expect(judged([...devices, 'Ntran a3 s9 g']).verdict).toBe('inconsistent'));
    test('is undecided in no time', () => {
      expect(judged(devices, { timeout: 1e-9 })).toMatchObject({ verdict: 'undecided', switch: { limit: 'time' } });
    });
  });

  test('takes a chain of 10,000 Joins', () => {
    const wires = Array.from({ length: 10_000 }, (_, at) => `w${at}`);
    const devices = ['in', ...wires].map((wire, at) => `Ntran p ${wire} ${wires[at] ?? 'out'}`);
    const result = verifyCircuit(
      cmos(termOf(['Pwr p', ...devices], ['p', ...wires])),
      table('.i 1\n.o 1\n.ilb in\n.ob out\n1 1\n'),
    );
    expect(MODELS.map((model) => result[model].verdict)).toEqual(['correct', 'incorrect']);
  });
});

describe('against brute force', () => {
  const WIRES = ['a', 'b', 'y', 'u', 'v', 'w'];

  function holds(device, model, values) {
    const [kind, ...wires] = device.split(' ');
    const [g, s, d] = wires.map((wire) => ({ p: 1, g: 0, ...values })[wire]);
    if (g !== +(kind === 'Ntran')) return true;
    return model === 'switch' ? s === d : (s === 1 - g) === (d === 1 - g);
  }

  function allowed(devices, model) {
    const base = model === 'switch' ? 2 : 3;
    return Array.from({ length: base ** WIRES.length }, (_, code) =>
      Object.fromEntries(WIRES.map((wire, at) => [wire, Math.floor(code / base ** (WIRES.length - 1 - at)) % base])),
    ).filter((values) => devices.every((device) => holds(device, model, values)));
  }

  test('random terms have the same relations and verdicts', () => {
    const random = new Random(1);
    const seen = new Set();
    for (let left = 120; left > 0; left--) {
      const transistor = () =>
        `${random.pick(['N', 'P'])}tran ${random.pick(WIRES)} ${random.pick(WIRES.slice(2))} ${random.pick([...WIRES, 'p', 'g'])}`;
      const start = random.pick([[], ['Ntran a y g', 'Ptran a y p'], ['Ntran p y b']]);
      const devices = [
        'Ntran a a a',
        'Ntran b b b',
        'Ntran y y y',
        ...start,
        ...Array.from({ length: random.below(10) }, transistor),
      ];
      const design = cmos(termOf(['Pwr p', 'Gnd g', ...devices], ['p', 'g', 'u', 'v', 'w']));
      const followsB = start.length === 1;
      const result = verifyCircuit(design, table(`.i 2\n.o 1\n.ilb a b\n.ob y\n${followsB ? '-1' : '0-'} 1\n`));
      for (const model of MODELS) {
        const rows = allowed(devices, model);
        const driven = rows.filter(({ a, b }) => a < 2 && b < 2);
        const isRight = driven.every(({ a, b, y }) => y === (followsB ? b : 1 - a));
        const verdict =
          new Set(driven.map(({ a, b }) => 2 * a + b)).size < 4 ? 'inconsistent' : isRight ? 'correct' : 'incorrect';
        const names = model === 'switch' ? ['0', '1'] : ['Lo', 'Hi', 'X'];
        const relation = new Set(rows.map(({ a, b, y }) => `${names[a]},${names[b]},${names[y]}`));
        expect([devices, result[model].verdict, lines(translate(design, { model }))]).toEqual([
          devices,
          verdict,
          ['a,b,y', ...relation],
        ]);
        seen.add(`${model} ${verdict}`);
      }
    }
    expect(seen.size).toBe(6);
  });
});

test('Hide has a scope, case matters, and a wire may have the name of a constructor', () => {
  const design = cmos('Join (Hide x (Pwr x)) ((Join (Gnd x) (Join (Pwr X) (Gnd Gnd))))');
  expect(translate(design, { model: 'switch' })).toBe('x,X,Gnd\n0,1,0\n');
});

test('sim takes as inputs the wires that have a column', () => {
  const stem = fixture('nand');
  const term = file('known-by-its-text', read(`${stem}.cmos`));
  expect(succeed('sim', term, '--stimulus', `${stem}.stimulus.csv`)).toBe(read(`${stem}.expected.csv`));
  const pass = file('pass.cmos', 'Ntran g left right');
  expect(succeed('sim', pass, '--stimulus', file('in.csv', 'g,right\n0,1\n1,1\n0,0\n'))).toBe('left\nX\n1\n1\n');
  expect(succeed('sim', pass, '--set', 'g=1', '--set', 'left=0', '--cycles', '1')).toBe('right\n0\n');
});

describeWith(['hol88'], 'hol88', () => {
  test('proves from the definitions that the gate is a NAND', () => {
    const goal = '!a b y. term (a, b, y) ==> (y = ~(a /\\ b))';
    const tactics = [
      'REPEAT GEN_TAC THEN REWRITE_TAC [term_def; Pwr_def; Gnd_def; Ntran_def; Ptran_def]',
      'DISCH_THEN (REPEAT_TCL CHOOSE_THEN MP_TAC)',
      ...[...'abypgm'].map((wire) => `BOOL_CASES_TAC "${wire}:bool"`),
      'REWRITE_TAC []',
    ];
    const proof = (claim) => `prove ("${claim}", ${tactics.join(' THEN ')})`;
    const script = file('term.ml', toHol(cmos(read(fixture('nand.cmos')))));
    expect(hol([script], { nand: proof(goal), nor: proof(goal.replace('/\\', '\\/')) })).toEqual({
      nand: true,
      nor: false,
    });
  });
});
