/** Decks that scanning has damaged: one error for each fault, at the fault, with its fix. */
import { join } from 'node:path';
import { readInput } from '@decksmith/pipeline/internal';
import { didYouMean, SourceFile } from '@decksmith/source';
import { casesOf, figuresOf, LANGUAGES } from '../tools/damage/measure.ts';
import { root } from './support/needs.ts';

/** Each diagnostic as its line, severity, code and hint. */
function said(from, text, options = {}) {
  let diagnostics;
  try {
    ({ diagnostics } = readInput(new SourceFile('deck', text), undefined, { from, ...options }));
  } catch (error) {
    if (!error.diagnostics) throw error;
    ({ diagnostics } = error);
  }
  return diagnostics.map(
    ({ span, severity, code, hint }) => `${span.file.position(span.start).line} ${severity} ${code}: ${hint}`,
  );
}

const DDL = `<SY> S: <TI> P.
<TE> GO, OUT(10).
<RE> COUNT(10), IDLE.
<BO> OUT = COUNT.
<AU> K: P:
<ST> A(0): ]GO] COUNT <- 1D10, IDLE <- 0., ->B.
B(1): COUNT <- ^COUNT, IDLE <- 1, ->A....`;

test('the sound deck has nothing to say', () => expect(said('ddl', DDL)).toEqual([]));

test.each([
  ['O in a number', '1D10', '1D1O', /^6 error .*did you mean 1D10/],
  ['0 in a name', '= COUNT', '= C0UNT', /^4 error undeclared: did you mean COUNT\?$/],
  ['0 in a declaration', '<RE> COUNT', '<RE> C0UNT', /^3 error undeclared: did you mean COUNT\?$/],
  ['a lost letter in a declaration', '<RE> COUNT', '<RE> CONT', /^3 error undeclared: did you mean COUNT\?$/],
  ['l in a name', 'IDLE <- 1', 'lDLE <- 1', /^7 error undeclared: did you mean IDLE\?$/],
  ['l for a number', 'IDLE <- 1', 'IDLE <- l', /^7 error undeclared: did you mean 1\?/],
  ['1 in a tag', '<TI>', '<T1>', /^1 error syntax: did you mean TI in place of T1\?/],
  ['a tag of digits, which would hide its declaration', '<BO>', '<80>', /^4 error syntax: did you mean <BO>\?$/],
  ['1 for ]', ']GO]', ']GO1', /^6 error .*did you mean \] in place of 1\?/],
  ['] for 1', 'B(1)', 'B(])', /^7 error .*did you mean 1/],
  ['<= for <-', 'IDLE <- 1', 'IDLE <= 1', /^7 error syntax: did you mean <- in place of <=\?$/],
  ['a gap in a name', '= COUNT', '= CO UNT', /^4 error .*did you mean COUNT/],
  ['a missing period', 'OUT(10).', 'OUT(10)', /^2 error missing-period/],
  ['a comma for a period', 'OUT(10).', 'OUT(10),', /^2 error /],
])('DDL with %s', (_, sound, damaged, expected) => {
  expect(said('ddl', DDL.replace(sound, damaged))).toEqual([expect.stringMatching(expected)]);
});

test('several faults in one statement are each reported, and their echoes are not', () => {
  const text = DDL.replace('<RE> COUNT', '<RE> C0UNT').replace('<- ^COUNT, IDLE <-', '<= ^COUNT, IDLE <=');
  expect(said('ddl', text)).toEqual([
    '3 error undeclared: did you mean COUNT?',
    '7 error syntax: did you mean <- in place of <=?',
    '7 error syntax: did you mean <- in place of <=?',
  ]);
});

test('a name with no declaration at all is one error', () => {
  expect(said('ddl', DDL.replace('COUNT(10), ', ''))).toEqual([expect.stringMatching(/^4 error undeclared/)]);
});

test('no repair is suggested that only hides the faulty text', () => {
  expect(said('ddl', '<SY> S: <TE> A.\n<MO> ABSENT.\n.').join()).not.toContain('did you mean');
  expect(said('isps', 'S := BEGIN ** R ** A<0:3>,\nrun := (A = 1 @\n) END').join()).not.toContain('did you mean !');
});

test('an ignored sign that leads to errors is one error', () => {
  const text = '$TRANSLATE\n*MAIN\n REGISTER,A(0-1]),B\n CLOCK,P\n /P/ B=A(10),A(11)=B\n END';
  expect(said('cdl', text)).toEqual([expect.stringMatching(/^3 error out-of-range: did you mean 11\?/)]);
});

test('where two repairs hold, both are named', () => {
  expect(said('cmos', 'Join (Pwr p) (Xtran a p y)')).toEqual([expect.stringMatching(/mean Ntran or Ptran\?/)]);
});

test('a missing terminator is shown after its declaration', () => {
  const text =
    'DEF T (a: IN; q: IO);\nn: IO\n\nm: IO;\nBEGIN\nG := XiINV (a, n);\nH := XiINV (n, m);\nK := XiINV (m, q);\nEND;';
  expect(said('qudos', text)).toEqual([expect.stringMatching(/^2 error syntax: is a semicolon missing after IO\?/)]);
});

test.each([
  ['cmos', 'Join (Ntran a out m)\n(Join (Ntran b out g)\n(Ptran a p Out))', []],
  ['cmos', 'Join (Ntran a cout m)\n(Join (Ntran b cout g)\n(Ptran a p c0ut))', ['3 cout']],
  ['cmos', 'Join (Ntran a carry m)\n(Join (Ntran b carry g)\n(Ptran a p cary))', ['3 carry']],
  ['cmos', 'Join (Ntran in1 bit m) (Join (Ntran in2 nbit g) (Ptran ina bit inb))', []],
  ['ddl', '<SY> S: <TE> LOAD, Y.\n<AU> K:\n<TE> L0AD.\n<BO> Y = LOAD...', ['3 LOAD']],
  ['ddl', '<SY> S: <TE> IO, I0, Y. <BO> Y = IO * I0..', []],
])('a twin in valid %s: %j', (language, text, expected) => {
  const twins = said(language, text).map((one) => one.replace(/warning similar-name: did you mean (\w+).*/, '$1'));
  expect(twins).toEqual(expected);
});

test('a deck that is dear to read is not read again and again', () => {
  let readings = 0;
  const library = new SourceFile('library', '<DM> M <IO> ($A: $B) <ENDIO> <BO> [I=1;20000] $A = $B. <ENDDM>');
  const modules = () => (readings++, [library]);
  said('ddl', '<SY> S: <TE> X, Y, Z. <MO> M $A=X, B=Y$. <BO> Z = ABSENT..', { modules });
  expect(readings).toBeGreaterThan(0);
  expect(readings).toBeLessThan(5);
});

test('of two names that are one slip away, the one that looks the same is meant', () => {
  expect(didYouMean('R0M', ['RAM', 'ROM'])).toBe('did you mean ROM?');
  expect(didYouMean('1O', ['A', 'IO'])).toBe('did you mean IO?');
  expect(didYouMean('E', ['F'])).toBeUndefined();
});

test('random damage to the fixtures of every language', () => {
  const plan = { fixtures: join(root, 'fixtures'), count: 1, seed: 7 };
  const figures = figuresOf(LANGUAGES.flatMap((language) => [...casesOf(language, plan)]));
  expect(figures.cases).toBeGreaterThan(55);
  expect(figures.onLine).toBeGreaterThan(0.9);
  expect(figures.suggested).toBeGreaterThan(0.85);
  expect(figures.mostErrors).toBeLessThanOrEqual(2);
});
