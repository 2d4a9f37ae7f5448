/** Fujitsu's notation. In a faulty deck, `§` stands where the diagnostic must point, and there must be no other. */
import { join } from 'node:path';
import { readDeck } from '@decksmith/parser-ddl';
import { synthesize, translate } from '@decksmith/pipeline';
import { SourceFile, textOf } from '@decksmith/source';
import { compareForms } from '../tools/decks/compare-forms.ts';
import { decksmith, succeed } from './support/command.ts';
import { designOf, fixtureDesign, randomRows, refusal, traceOf } from './support/decks.ts';
import { file, read } from './support/files.ts';
import { expectAtMark, unmarked } from './support/marks.ts';
import { fixture, root } from './support/needs.ts';

const AVERAGER = read(fixture('averager.ddl'));

const system = (text) =>
  `<SYSTEM> S: <TIME> P. <ENTRANCE> A(4), B(4), C. <TERMINAL> Y, Z(4). <REGISTER> R(4).\n${text}\n<END> S.`;
const states = (text) => system(`<AUTOMATON> K: P: <STATES> ${text} <END>. <END> K.`);
const equation = (text) => system(`<BOOLEAN> ${text}.`);
const deckOf = (text) => readDeck(new SourceFile('deck.ddl', text));
const automataOf = (text) =>
  deckOf(text)
    .design.bodies.flat()
    .filter(({ kind }) => kind === 'states');

describe('expressions', () => {
  /** The text, the width of its target, and its value before it is cut to that width. */
  const FORMS = [
    ['A(0)', 1, ({ A }) => A >> 3],
    ['A(2:3)"C(0)', 3, ({ A, C }) => 2 * A + C],
    ['A + B', 4, ({ A, B }) => A + B],
    ['A + B', 5, ({ A, B }) => A + B],
    ['A - B - 1', 6, ({ A, B }) => A - B - 1],
    ['A - (B - C)', 4, ({ A, B, C }) => A - B + C],
    ['A + C', 4, ({ A, C }) => A + C],
    ['A + (|B(3)| C ; 0)', 4, ({ A, B, C }) => A + (B & C)],
    ['A + (C ∧ 5)', 4, ({ A, C }) => A + 5 * C],
    ['A + ¬0', 4, ({ A }) => A - 1],
    ['C + C', 1, () => 0],
    ['C"(A + B)', 5, ({ A, B, C }) => 16 * C + ((A + B) % 16)],
    ['(0D1"A + B)[0:1]', 2, ({ A, B }) => (A + B) >> 3],
    ['A := B', 1, ({ A, B }) => +(A === B)],
    ['A + 1 := 0', 1, ({ A }) => +(A === 15)],
    ['A + B := 17', 1, ({ A, B }) => +(A + B === 17)],
    ['¬A := 1', 1, ({ A }) => +(A === 14)],
    ['C ∧ A := 3 ∨ B := 2', 1, ({ A, B, C }) => +((C && A === 3) || B === 2)],
    ['C ∧ A + B', 4, ({ A, B, C }) => C * (A + B)],
    ['A ∨ B ⊕ A ∧ 6', 4, ({ A, B }) => A | (B ^ (A & 6))],
    ['~A \\/ B @ A /\\ 6 & B', 4, ({ A, B }) => ~A | (B ^ (A & 6 & B))],
    ['∧/A ∨ ¬∨/B', 1, ({ A, B }) => +(A === 15 || B === 0)],
    ['(&/A)"(\\//A)"(@/A(0:1))', 3, ({ A }) => 4 * +(A === 15) + 2 * +(A > 0) + ((A >> 3) ^ ((A >> 2) & 1))],
    ['C$3', 3, ({ C }) => 7 * C],
    ['(|C| A ; B)', 4, ({ A, B, C }) => (C ? A : B)],
  ];
  const text = system(
    FORMS.map(([form, width], at) => `<TERMINAL> V${at}(${width}). <BOOLEAN> V${at} = ${form}.`).join('\n'),
  );
  const rows = Array.from({ length: 512 }, (_, at) => ({ A: at >> 5, B: (at >> 1) % 16, C: at % 2 }));
  const watch = FORMS.map((_, at) => `V${at}`);
  const expected = rows.map((row) =>
    Object.fromEntries(FORMS.map(([, width, model], at) => [watch[at], model(row) & (2 ** width - 1)])),
  );

  test('have their values', () => {
    expect(traceOf(designOf(text), rows, watch)).toEqual(expected);
  });

  test.each([{ pass: 1 }, { pass: 4 }, { pass: 7 }, { minimize: true }])('keep them in the listing %j', (options) => {
    expect(traceOf(designOf(translate(designOf(text), options)), rows, watch)).toEqual(expected);
  });
});

describe('the averager', () => {
  const design = fixtureDesign('averager');
  const rows = randomRows(design, 300);

  test('shows the mean of every four samples, and its change', () => {
    const trace = traceOf(design, rows, ['TAKEN', 'SAMPLE', 'SHOWN', 'MEAN', 'DRIFT']);
    const samples = trace.filter(({ TAKEN }) => TAKEN).map(({ SAMPLE }) => SAMPLE);
    const shown = trace.filter(({ SHOWN }) => SHOWN).map(({ MEAN, DRIFT }) => [MEAN, DRIFT]);
    const means = shown.map((_, at) => samples.slice(4 * at, 4 * at + 4).reduce((a, b) => a + b) >> 2);
    expect(shown.length).toBeGreaterThan(10);
    expect(shown).toEqual(means.map((mean, at) => [mean, (mean - (means[at - 1] ?? 0)) & 15]));
  });

  test.each([
    ['in ASCII', AVERAGER.replace(/[←→∧¬]/g, (sign) => ({ '←': '<-', '→': '->', '∧': '&', '¬': '~' })[sign])],
    ['in lower case', AVERAGER.toLowerCase()],
    ['on one line', AVERAGER.replace(/\s+/g, ' ')],
    ['with no names after <END>', AVERAGER.replace(/<END> \w+/g, '<END>')],
    ['with space around $', AVERAGER.replaceAll('$', ' $ ')],
  ])('means the same %s', (_, text) => {
    expect(traceOf(designOf(text), rows)).toEqual(traceOf(design, rows));
  });

  test.each([1, 2, 3])('is the same in every form, with seed %i', (seed) => {
    expect(
      compareForms({ language: 'ddl', text: AVERAGER }, seed, {
        liberty: read(join(root, 'fixtures/lib/sample.lib')),
        isThorough: true,
      }).problems,
    ).toEqual([]);
  });

  test('is recognised without its extension', () => {
    expect(succeed('translate', file('deck.txt', AVERAGER))).toBe(translate(design));
  });
});

describe('names', () => {
  test('options find a name of an automaton with $ or a period', () => {
    const options = ['--set', 'TOTAL$N=2', '--set', 'intake.n=1', '--cycles', '1'];
    const watch = 'TOTAL.N,INTAKE$N,TOTAL$N(0),TOTAL$REST';
    expect(succeed('sim', fixture('averager.ddl'), ...options, '--watch', watch)).toBe(`${watch}\n2,1,1,1\n`);
    const { outputs } = fixtureDesign('averager', { observe: ['TOTAL$N', 'INTAKE.N'] });
    expect(outputs.map(({ name }) => name)).toEqual(['TOTAL_N', 'INTAKE_N']);
    expect(decksmith('sim', fixture('averager.ddl'), '--cycles', '1', '--watch', 'INTAKE$SUM').status).toBe(2);
  });

  test("a memory may have its automaton's name", () => {
    const design = designOf(
      system(`<BOOLEAN> Z = K$K(1).
        <AUTOMATON> K: P: <STORAGE> K(2,4). <STATES> U: K(1) ← 9, →V. V: →V. <END>. <END> K.`),
    );
    expect(traceOf(design, 2, ['K', 'K_STATE', 'K[1]', 'Z']).map(Object.values)).toEqual([
      [0, 0, 0, 0],
      [1, 1, 9, 9],
    ]);
  });

  test('an entrance is an input even if nothing reads it', () => {
    expect(designOf(equation('Y = 1, Z = 0')).inputs.map(({ name }) => name)).toEqual(['A', 'B', 'C', 'R']);
  });
});

describe('automata', () => {
  const text = states('FIRST: |C| →SECOND.. SECOND: →K$FIRST.');

  test("need a next state in this notation alone, and in its first pass's listing", () => {
    const older = '<SYSTEM> S: <TERMINAL> C. <AUTOMATON> K: <STATES> U: ?C? ->V.. V: ->U....';
    const decks = [text, translate(designOf(text), { pass: 1 }), older];
    expect(decks.map((deck) => automataOf(deck)[0].needsNext)).toEqual([true, true, undefined]);
  });

  test('stay where they are without one', () => {
    const rows = [0, 0, 1, 0, 0].map((C) => ({ C }));
    expect(traceOf(designOf(text), rows, ['K']).map(({ K }) => K)).toEqual([0, 0, 0, 1, 0]);
  });

  test("a state's span is its label", () => {
    const spans = deckOf(text).design.facilities.flatMap(({ kind, span }) => (kind === 'state' ? [span] : []));
    expect(spans.map((span) => [textOf(span), text[span.end]])).toEqual([
      ['FIRST', ':'],
      ['SECOND', ':'],
    ]);
  });
});

test('long tags alone leave a deck in the 1978 notation', () => {
  const text = '<SYSTEM> S: <TERMINAL> A(2), B(2), Y(2), Z. <BOOLEAN> Y = A + B, Z = A(1). <ENDSYSTEM>';
  expect(traceOf(designOf(text), [{ A: 2, B: 3 }])).toEqual([{ Y: 3, Z: 1 }]);
});

test("the manual's deck counts to five", () => {
  const [, text] = /^```\n(\/\*[^]*?)^```/m.exec(read(join(root, 'docs/ddl.md')));
  const design = designOf(text);
  const rows = [1, 1, 0, 1, 1, 1, 0, 0].map((LINE) => ({ LINE }));
  expect(traceOf(design, rows).map(({ FULL }) => FULL)).toEqual([0, 0, 0, 0, 0, 0, 1, 0]);
  expect([design.warnings, synthesize(design).warnings]).toEqual([[], []]);
});

test.each([
  ['syntax', equation('Y = C §* C'), '∧'],
  ['syntax', equation('Y = C &§& C'), 'single &'],
  ['syntax', equation('Y = §^C'), '¬ or ~'],
  ['syntax', equation('Y = A §= B'), ':='],
  ['syntax', equation('Y = A §< B'), 'only comparison'],
  ['syntax', equation('Y §:= C'), 'compares'],
  ['syntax', equation('Y = A := B §:= 1'), '∧'],
  ['syntax', equation('Y = A§[0]'), 'parentheses'],
  ['syntax', equation('Y = C §\ufffd C'), 'UTF-8'],
  ['syntax', states('U: |C §|| Y| →U..'), 'OR is written'],
  ['syntax', states('U: R := 1§, →U.'), '←'],
  ['syntax', states('U: |C| →U..§.'), 'remove it'],
  ['syntax', system('§/* no end'), '*/'],
  ['stray-text', system('§a remark'), '/* text */'],
  ['unknown-declaration', system('§<REGISTERS> Q.'), 'REGISTER'],
  ['unknown-declaration', system('§<CO> A remark.'), '/* text */'],
  ['unknown-declaration', '§<SY> S: <TE> A, Y. <BO> Y = A + A. <END>.', '1978'],
  ['missing-period', states('U: |C| →U.§\nV: →U.'), 'period of its own'],
  ['missing-period', system('<AUTOMATON> K: P: <STATES> U: →U. §<END> K.'), '<END>.'],
  ['missing-period', '<SYSTEM> S: <ENTRANCE> A.§', '<END> S.'],
  ['missing-period', '<SYSTEM> S: <REGISTER> R. <END>§', 'period of its own'],
  ['misplaced', system('<AUTOMATON> K: P: <END> §Q.'), '<END> K.'],
  ['misplaced', `${system('')} §<END>.`, 'remove it'],
  ['misplaced', `${system('')} §<REGISTER> Q.`, 'into the system'],
  ['undeclared', states('U: Y = §K$V, →U.'), 'K$U'],
  ['undeclared', system('<AUTOMATON> K: <REGISTER> Q. <END>. <BOOLEAN> Y = §Q.'), 'K$Q'],
  ['undeclared', states('U: →§L$U.'), 'its own states'],
  ['duplicate-name', system('<AUTOMATON> K: <END>. <AUTOMATON> §K: <END>.'), 'rename'],
  ['bad-declaration', system('<REGISTER> §K$Q.'), 'name alone'],
  ['bad-declaration', system('<STORAGE> §M(16:4).'), 'M(256,12)'],
  ['bad-target', equation('§C = 1'), '<TERMINAL>'],
  ['bad-target', states('U: §R = A, →U.'), '←'],
  ['out-of-range', equation('Y = §A(4)'), 'A(0:3)'],
  ['out-of-range', equation('Y = (A + B)[§4]'), '[0:3]'],
  ['width-mismatch', equation('Y = §A + 1'), '3 bits'],
  ['width-mismatch', equation('Y = A := §16'), '1 bit'],
  ['width-mismatch', equation('Y = A := §C'), 'equal widths'],
  ['width-mismatch', states('U: |§A| →U..'), 'A := 1'],
  ['combinational-loop', equation('§Z = Z + 1'), ''],
])('error %s, case %#', (code, text, hint) => {
  const errors = refusal(() => designOf(unmarked(text))).filter(({ severity }) => severity === 'error');
  expectAtMark(errors, text, code);
  expect(errors[0].hint).toContain(hint);
});

test('a comment that swallows statements gets a warning', () => {
  const text = system('§/* no end\n<BOOLEAN> Y = C. /* another */');
  expectAtMark(designOf(unmarked(text)).warnings, text, 'stray-text');
});

test.each([
  ['sums', (n) => equation(`Z = A${' - B'.repeat(n)}`)],
  ['sums in parentheses', (n) => equation(`Z = ${'(A + '.repeat(n)}B${')'.repeat(n)}`)],
  ['conditions', (n) => states(`U: ${'|C| '.repeat(n)}R ← A${'.'.repeat(n)}.`)],
])('%s go through every job 40 deep, and are refused 20,000 deep', (_, deck) => {
  const design = designOf(translate(designOf(deck(40))));
  expect(synthesize(design, { effort: 'fast' }).check).toBe('proved');
  expect(refusal(() => designOf(deck(20_000))).map(({ code }) => code)).toContain('limit');
});
