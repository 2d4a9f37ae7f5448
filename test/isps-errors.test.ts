/** ISPS's diagnostics. In each text, § stands where one must point. */
import { refusal, source } from './support/decks.ts';
import { deckOf, ispsDesign } from './support/isps.ts';
import { expectAtMark, unmarked } from './support/marks.ts';

const deck = (more, actions) => deckOf(`A<7:0>, B<7:0>, L<>, M[0:15]<7:0>, ${more}`, actions);
const inActions = (actions) => deck('', actions);
const declaring = (declarations) => deck(declarations, 'A = 1');
const errorsOf = (text, options?) =>
  refusal(() => ispsDesign(text, options)).filter(({ severity }) => severity === 'error');

test.each([
  ['syntax', inActions('A = 1 §B = 2')],
  ['syntax', inActions('IF A §EQ 1 => B = 2')],
  ['syntax', inActions('IF A §> 1 => B = 2')],
  ['syntax', inActions('A = A §SRO 1')],
  ['syntax', inActions('A = A §& B')],
  ['syntax', inActions('IF A §NEXT B = 1')],
  ['syntax', inActions('A = 1§, B = 2')],
  ['syntax', inActions('BEGIN A = 1 §)')],
  ['syntax', inActions('BEGIN |a| A = 1 END §|b|')],
  ['syntax', inActions('DECODE L => (§0, 1 := A = 1)')],
  ['syntax', inActions('DECODE L => (0 := A = 1 §NEXT B = 1)')],
  ['syntax', inActions('A = A + §{US B')],
  ['syntax', 'T := §BEGIN ** S ** A<>'],
  ['syntax', declaring('MY§_REG<0:7>')],
  ['syntax', declaring('X<0:7> §Y<0:7>')],
  ['syntax', declaring('X\\Two §Words<0:7>')],
  ['syntax', declaring('X<> := A<1> §Y<> := A<2>')],
  ['syntax', declaring('§MOD<>')],
  ['syntax', declaring('MACRO X := §3')],
  ['bad-constant', inActions('A = §#18')],
  ['bad-constant', inActions("A = §'1?")],
  ['bad-constant', inActions('A = A EQL §1?')],
  ['bad-declaration', declaring('§X[0:3]')],
  ['bad-declaration', declaring('F(§X) := (A = 1)')],
  ['bad-declaration', inActions('A = A + §{US;TC} B')],
  ['bad-reference', inActions('A = §M')],
  ['bad-reference', inActions('A = §B[1]')],
  ['bad-reference', inActions('A = §M(1)')],
  ['bad-reference', inActions('A = §- {US} B')],
  ['bad-reference', deck('F := (B = 1)', 'A = §F()')],
  ['bad-reference', deck('F<> {PROCESS} := (B = 1)', 'A = §F()')],
  ['bad-target', inActions('§A + 1 = B')],
  ['bad-target', inActions('§A@A<1> = B')],
  ['bad-target', deck('F(X<7:0> {REF}) := (X = 1)', 'F(§3)')],
  ['argument-count', inActions('§WAIT()')],
  ['argument-count', inActions('§STOP')],
  ['duplicate-case', inActions('DECODE L => (OTHERWISE := A = 1, §OTHERWISE := A = 2)')],
  ['duplicate-name', declaring('§STOP<>')],
  ['inactive-label', deck('F := (A = 1)', 'F() NEXT §LEAVE F')],
  ['inactive-label', deck('P {PROCESS} := (§RESUME GO)', 'P()')],
  ['misplaced', inActions('§A EQL B')],
  ['misplaced', declaring('§X<> {MAIN}')],
  ['misplaced', declaring('§X<> {REF}')],
  ['no-entry', '§T := (** S ** A<>, F := (A = 1), G := (A = 0))'],
  ['no-system', '§T := (** S ** A<>)'],
  ['no-system', '§! nothing'],
  ['not-constant', inActions('A = B<§A:0>')],
  ['out-of-range', inActions('A = §B<8>')],
  ['out-of-range', inActions('A = B§<0:3>')],
  ['out-of-range', inActions('A = §M[16]')],
  ['out-of-range', inActions('DECODE L => (0:1 := A = 1, §2 := A = 2)')],
  ['recursion', deck('F := (G()), G := (§F())', 'F()')],
  ['recursion', declaring('§X<> := Y, Y<> := X')],
  ['undeclared', inActions('A = §BB')],
  ['undeclared', deck('X\\Other<>', 'A = §Other')],
  ['undeclared', inActions('LEAVE §NOWHERE')],
  ['unknown-file', declaring('REQUIRE.ISP §|other.isp|')],
  ['unsupported', declaring('§X[0:15]<7:0> {INCREMENT: 2} := M')],
  ['unsupported', deck('P(X<7:0> {REF}) {PROCESS} := (X = 1)', '§P(A)')],
  ['width-mismatch', declaring('X<0:3> := §A')],
  ['width-mismatch', deck('F(X<3:0> {REF}) := (X = 1)', 'F(§A)')],
  ['limit', declaring('§X<0:4096>')],
  ['limit', declaring('§X[0:16M]<>')],
  ['limit', declaring('Y[1:7K]<1:3>, X[1:3K]<1:7> := §Y')],
])('%s: %#', (code, text) => expectAtMark(errorsOf(unmarked(text)), text, code));

test.each([
  ['duplicate-name', declaring('§A<>')],
  ['duplicate-name', declaring('DEFINE N := 1, DEFINE §N := 2')],
  ['argument-count', deck('F(X<>) := (A = 1)', '§F()')],
  ['argument-count', deck('MACRO F(X) := |A = X|', '§F(1, 2)')],
  ['recursion', deck('MACRO F := |1 + §F|', 'A = F')],
])('%s points to the declaration too: %#', (code, text) => {
  const errors = errorsOf(unmarked(text));
  expectAtMark(errors, text, code, false);
  expect(errors[0].text).toMatch(/(declared|defined) here/);
});

test.each([
  ['race', inActions('A = 1; §A = 2')],
  ['race', inActions('A = B; §B = A')],
  ['race', inActions('L = 1; §IF L => A = 1')],
  ['race', inActions('M[A] = 1; §B = M[2]')],
  ['race', inActions('IF A<0> => B = 1; IF A<1> => §B = 2')],
  ['race', inActions('IF A LEQ B => L = 1; IF A GEQ B => §L = 0')],
  ['race', inActions('IF L => LEAVE GO; §A = 1')],
  ['race', deck('F := (A = 1)', 'B = A; §F()')],
  ['stray-text', inActions('A = 1 ! first ! §NEXT B = 2')],
  ['stray-text', inActions('! one ! §B = 2 ! two')],
  ['missing-case', inActions("§DECODE A<1:0> => ('?1 := B = 1, 0 := B = 2)")],
  ['mixed-selectors', inActions('DECODE L => (0 := B = 1, §ONE := B = 2)')],
  ['ignored-qualifier', inActions('A = A + §{UN} B')],
])('warning %s: %#', (code, text) => expectAtMark(ispsDesign(unmarked(text)).warnings, text, code));

test.each([
  'A<7:4> = B; A<3:0> = B',
  'M[1] = A; M[2] = B',
  'IF A => L = 1; IF B => L = 1',
  'IF L => A = 1; IF NOT L => A = 2',
  'IF B => A = 1; IF B EQL 0 => A = 2',
  'IF B EQL 1 => A = 1; IF L AND B EQL 2 => A = 2',
  'IF A LSS B => L = 1; IF B EQL A => L = 0; IF A GTR B => L = M[0]',
  'DECODE B => (1:5 := A = 1, OTHERWISE := NO.OP()); IF B EQL 6 => A = 2',
  'A = 1; LEAVE GO',
  'X := (LEAVE X); A = 1',
  '!!! Careful! This is prose !\n! ---- ! ----\nA = 1',
])('no warning for %s', (actions) => expect(ispsDesign(inActions(actions)).warnings).toEqual([]));

test('each action has its own error', () => {
  const lines = (actions) => errorsOf(inActions(actions)).map(({ line }) => line);
  expect([lines('A = ;\nB = + NEXT\nIF => A = 1'), lines('A = X;\nIF Y =>\nB = Z')]).toEqual([
    [4, 5, 6],
    [4, 5, 6],
  ]);
});

test('an error in a required file points there, and a circle of files is one', () => {
  const text = declaring('REQUIRE.ISP |part.isp|');
  const within = (part) => errorsOf(text, { include: (name) => source(part, name) });
  expect(within('\nX<> := Y')).toMatchObject([{ code: 'undeclared', file: 'part.isp', line: 2 }]);
  expect(within('REQUIRE.ISP |part.isp|')).toMatchObject([{ code: 'recursion', file: 'part.isp' }]);
});

const chain = (count, link) => Array.from({ length: count }, (_, at) => link(at, at + 1)).join(',\n');

test.each([
  ['parentheses', inActions(`A = ${'('.repeat(5000)}1${')'.repeat(5000)}`)],
  ['operators', inActions(`A = 1${' OR B'.repeat(600)}`)],
  ['transfers', inActions(`${'A = '.repeat(5000)}1`)],
  ['steps', deck(`F0 := (A = 1), ${chain(30, (at, next) => `F${next} := (F${at}() NEXT F${at}())`)}`, 'F30()')],
  ['conditions', inActions(`${'IF L => '.repeat(5000)}A = 1`)],
  ['calls', deck(`F0 := (A = 1), ${chain(500, (at, next) => `F${next} := (F${at}())`)}`, 'F500()')],
  ['overlays', deck(`X0[0:1]<>, ${chain(700, (at, next) => `X${next}[0:1]<> := X${at}`)}`, 'A = X700[L]')],
  [
    'macros',
    deck(
      `MACRO X0 := |${'1 '.repeat(999)}|, ${chain(30, (at, next) => `MACRO X${next} := |X${at} X${at}|`)}`,
      'A = X30',
    ),
  ],
])('too many %s meet a limit', (_, text) => expect(errorsOf(text)[0].code).toBe('limit'));
