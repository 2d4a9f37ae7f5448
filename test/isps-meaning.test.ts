/** What each construct of ISPS does. The values are worked out from the reports' rules. */
import { simulate } from '@decksmith/pipeline';
import { csvOf, source } from './support/decks.ts';
import { deckOf, finalOf, ispsDesign } from './support/isps.ts';

const REGISTERS = 'A<7:0>, B<7:0>, C<0:7>, W<15:0>, M[0:15]<7:0>';
const deck = (more, actions) => deckOf(`${REGISTERS}${more && `,\n${more}`}`, actions);

/** Each row is its title, more declarations, the actions, and `NAME=value` for what they leave. */
const table = (rows) =>
  test.each(rows)('%s', (_, more, actions, result) => {
    const pairs = result.split(' ').map((pair) => pair.split('='));
    expect(finalOf(deck(more, actions), pairs.map(([name]) => name).join())).toBe(
      pairs.map(([, value]) => value).join(),
    );
  });

describe('expressions', () =>
  table([
    ['the lengths of constants', '', `A = '1@5; B = '1@#05; W = '1@"0a; C = '1@0`, 'A=21 B=69 W=266 C=4'],
    ['K and M', '', 'W = 4K; A = 3M SR0 20; B = #2k SR0 10', 'W=4096 A=3 B=2'],
    ['precedence', '', "A = 1 + 2 * #03 SL0 1; B = 4 OR 3 AND 2 EQL 2; C = NOT '1@'0 + {US} 1", 'A=13 B=5 C=1'],
    ['operators group to the left', '', 'A = 9 - 3 - 2; B = 24 / 4 / 2', 'A=4 B=3'],
    ['the five transfers', '', "A _ '11; B <- '11; C ← '11; M[0] = '11; W <= '11", 'A=3 B=3 C=3 M[0]=3 W=65535'],
    [
      'a transfer has the value of its right side',
      '',
      'W = A = 300 NEXT IF (B = B + 1) => C = 9',
      'W=300 A=44 B=1 C=9',
    ],
    ['bits, by their own numbers', '', 'A<7:6> = 2; C<7> = 1; B = 200<7:4>; W = (3 + 4)<2:1>', 'A=128 C=1 B=12 W=3'],
    ['a computed bit', '', 'B = 1 NEXT A<B> = 1; C<B> = 1; W = (B + 1)<B>', 'A=2 C=64 W=1'],
    ["don't-cares beside EQL", '', `A = "5C NEXT B = (A EQL "5?)@(A EQL "?D)@('0?0????? NEQ A)`, 'B=4'],
    ['a swap through a concatenation', '', 'A = 1; B = 2 NEXT A@B = B@A', 'A=2 B=1'],
    ['subscripts are read before the transfer', '', 'A = 3 NEXT A@M[A] = "0709', 'A=7 M[3]=9 M[7]=0'],
    ['so is the right side', '', 'M[1] = 5; A = 6 NEXT M[1]@A = A@M[1]', 'M[1]=6 A=5'],
    ['bits of a word', '', 'M[2] = 255 NEXT M[2]<5:2> = 6', 'M[2]=219'],
    ['subscripts are unsigned', '', "M['1111] = 4", 'M[15]=4'],
    ['UNDEFINED bits', '', 'A = 1@UNDEFINED<0:2>', 'A=8'],
    [
      'qualifiers set the default',
      'F {US} := (A = "80 GTR 1)',
      'F(); B = "80 GTR 1; ({US} C = "80 GTR 1)',
      'A=1 B=0 C=1',
    ],
    [
      'the innermost holds',
      '** U ** {US} F := (A = "80 GTR 1), G := BEGIN {TC} B = "80 GTR 1 END',
      'F(); G()',
      'A=1 B=0',
    ],
  ]));

describe('calls', () =>
  table([
    ['the left operand is read before a call', 'F<7:0> := (A = 9; F = 1)', 'A = 2 NEXT B = A + F()', 'B=3 A=9'],
    ['two calls of one procedure', 'F(X<7:0>)<7:0> := (F = X + 1)', 'A = F(1) + F(F(10))', 'A=14'],
    [
      'the right side comes before the left',
      'F<3:0> := (F = F + 1)',
      'M[F] = F() + 7 NEXT M[F()] = F',
      'M[1]=8 M[2]=1',
    ],
    ['value parameters are copies', 'F(X<3:0>) := (X = X + 1 NEXT B = X)', 'A = 18 NEXT F(A)', 'A=18 B=3'],
    ['and all are read first', 'G(Y<7:0>)<7:0> := (G = Y), F(P<7:0>, Q<7:0>) := (W = P@Q)', 'F(G(1), G(2))', 'W=258'],
    [
      'an array by value',
      'F(X[1:2]<7:0>) := (X[1] = 0 NEXT A = X[2])',
      'M[4] = 1; M[5] = 2 NEXT F(M[4:5])',
      'A=2 M[4]=1',
    ],
    ['REF', 'F(X<0:7> {REF}) := (X<0> = 1 NEXT X = X + 1)', 'F(A) NEXT F(W<11:4>) NEXT F(A)', 'A=130 W=2064'],
    ['REF fixes its subscript', 'F(REF X<7:0>) := (A = 9 NEXT X = 5)', 'A = 2 NEXT F(M[A])', 'M[2]=5 M[9]=0'],
    [
      'REF arrays, passed on',
      'G(Y[0:1]<7:0> {REF}) := (Y[B] = 7), F(X[1:2]<7:0> {REF}) := (G(X))',
      'B = 1 NEXT F(M[2:3]) NEXT F(M[8:9]) NEXT F(W)',
      'M[3]=7 M[9]=7 W=7',
    ],
    [
      'local overlays and procedures see a REF parameter',
      'F(X<7:0> {REF}) := (** L ** HIGH<3:0> := X<7:4>, SET := (HIGH = 1), MAIN DO := (SET()))',
      'F(A); F(B)',
      'A=16 B=16',
    ],
    [
      'an inner name hides an outer',
      'F := (** L ** A<3:0>, DO := (A = 31 NEXT B = A))',
      'A = 1 NEXT F()',
      'A=1 B=15 F.A=15',
    ],
    ['a carrier keeps its value', 'F<7:0> := (F = F + 2)', 'F() NEXT F() NEXT A = F', 'A=4'],
  ]));

describe('control', () => {
  table([
    ['IF tests for any 1', '', 'IF 2 => A = 1; IF 0 => B = 1', 'A=1 B=0'],
    ['alternatives by their places', '', "DECODE '10 => (A = 1, A = 2, A = 3, A = 4)", 'A=3'],
    ['LEAVE of a labelled action', '', 'X := (REPEAT (A = A + 1 NEXT IF A EQL 5 => LEAVE X)) NEXT B = A', 'B=5'],
    ['LEAVE across calls', 'G := (LEAVE F NEXT A = 1), F := (G() NEXT B = 1)', 'F() NEXT C = 1', 'A=0 B=0 C=1'],
    [
      'RESTART across calls',
      'G := (IF A LSS 3 => RESTART F), F := (A = A + 1 NEXT G() NEXT B = B + 1)',
      'F()',
      'A=3 B=1',
    ],
    [
      'RESUME goes on after the call',
      'G := (RESUME GO NEXT A = 1), F := (G() NEXT A = 2)',
      'F() NEXT B = 1 NEXT F() NEXT C = 1',
      'A=0 B=1 C=1',
    ],
    ['RESUME within an expression', 'G<7:0> := (G = 4 NEXT RESUME GO), F<7:0> := (F = G())', 'A = F() + 1', 'A=1'],
    ['RESUME without a call', '', 'X := (RESUME GO NEXT A = 1) NEXT B = 1', 'A=0 B=1'],
    ['the entry can leave its entity', '', 'A = 1 NEXT LEAVE T NEXT A = 2', 'A=1'],
    [
      'STOP ends every process',
      'P {PROCESS} := (REPEAT B = B + 1)',
      'P() NEXT DELAY(3) NEXT STOP() NEXT A = 1',
      'A=0 B=3',
    ],
    ['a process outlives its caller', 'PROCESS P(N<7:0>) := (DELAY(4) NEXT B = N + A)', 'P(5) NEXT A = 1', 'B=6'],
    ['and can start again', 'P {PROCESS} := (B = B + 1)', 'P() NEXT DELAY(1) NEXT P()', 'B=2'],
    [
      'CRITICAL holds the others',
      'P {PROCESS} := (REPEAT B = B + 1), F {CRITICAL} := (DELAY(5))',
      'P() NEXT DELAY(2) NEXT F() NEXT STOP()',
      'B=2',
    ],
    [
      'two processes count their own delays',
      'NAP := (DELAY(3)), P {PROCESS} := (NAP() NEXT B = A), Q {PROCESS} := (REPEAT A = A + 1)',
      'Q(); P() NEXT NAP() NEXT C = A NEXT DELAY(1) NEXT STOP()',
      'B=3 C=3',
    ],
  ]);

  test('every form of selector, of which the first that fits is taken', () => {
    const alternatives =
      "OTHERWISE := M[A] = 9, 1\\or := M[A] = 1, 4:2 := M[A] = 2, [0,7:8] := M[A] = 3, '1?1 := M[A] = 4, 1? := M[A] = 5";
    const text = deck('', `DECODE A<3:0> => (${alternatives}) NEXT A = A + 1 NEXT IF A LSS 16 => RESTART GO`);
    const watch = Array.from({ length: 16 }, (_, at) => `M[${at}]`).join();
    expect(finalOf(text, watch)).toBe('3,1,2,2,2,4,9,3,3,9,5,5,5,5,5,5');
  });

  const trace = (text, inputs) => {
    const stimulus = source(csvOf(inputs.map((IN) => ({ IN }))));
    return simulate(ispsDesign(text), { stimulus, watch: ['A'] })[0]
      .rows.map(({ values }) => values[0])
      .join();
  };

  test('WAIT and DELAY take cycles only while they wait', () => {
    const text = deckOf(
      'IN<1:0>, A<7:0>',
      'WAIT(IN) NEXT A = 1 NEXT DELAY(IN) NEXT A = 2 NEXT DELAY(0) NEXT REPEAT A = A + 1',
    );
    expect(trace(text, [0, 0, 2, 0, 0, 0, 0])).toBe('0,0,0,1,1,3,4');
  });

  test('an input is read before a call that takes cycles', () => {
    const text = deckOf('IN<3:0>, A<7:0>, F<3:0> := (DELAY(1) NEXT F = IN)', 'A = IN@F() NEXT REPEAT NO.OP()');
    expect(trace(text, [1, 2, 3])).toBe('0,0,18');
  });

  test.each([
    ['UNPREDICTABLE()', 'error', 'unpredictable'],
    ['UNDEFINED()', 'warning', 'undefined-result'],
    ['A = A / B', 'warning', 'undefined-result'],
    ['F() NEXT G()', 'error', 'inactive-label'],
  ])('a run reports %s', (actions, severity, code) => {
    const [run] = simulate(ispsDesign(deck('G := (LEAVE F), F := (G())', actions)), { cycles: 5, watch: ['A'] });
    expect([...run.warnings, ...run.errors]).toMatchObject([{ severity, code }]);
  });
});

describe('definitions', () => {
  table([
    [
      'DEFINE',
      'DEFINE N := 3, DEFINE Q := {US; SPEED: 4}, X[0:N]<N:0> {Q}',
      'X[N] = 31; A = "80 GTR {Q} N',
      'X[3]=15 A=1',
    ],
    ['MACRO', 'MACRO UP(X, N) := |X = X + N|, MACRO TWICE(X) := |X NEXT X|', 'TWICE(TWICE(UP(M[(1)], 2)))', 'M[1]=8'],
    ['a macro for a name', 'F := (A = 1), MACRO G := |F|, MACRO H() := |B = 2|', 'G(); H()', 'A=1 B=2'],
    ['one ends with its entity', 'DEFINE N := 1, F := (** L ** DEFINE N := 2, DO := (A = N))', 'F(); B = N', 'A=2 B=1'],
    ['named blocks', '', 'BEGIN |one| A = 1 NEXT END |ONE|', 'A=1'],
    [
      'keywords as aliases, and no comma after a body',
      'X\\end<> := A<0>, F\\if := (X = 1) G := (F())',
      'G()',
      'A=1 END=1',
    ],
  ]);

  test('REQUIRE.ISP asks the caller', () => {
    const include = (name, from) => source(`DEFINE N := ${`${name} ${from}`.length}`, name);
    expect(finalOf(deck('REQUIRE.ISP |n.isp[L410]|', 'A = N'), 'A', { include })).toBe(`${'n.isp deck.isp'.length}`);
  });
});

describe('names and ports', () => {
  const text = deck(
    'LAST.A\\Old.Value<7:0>, TOP<3:0> := A<7:4>, H[1:8]<15:0> := M, N[0:31]<3:0> := M, SP<7:0> := M[15]',
    'LAST.A = A NEXT A = B',
  );

  test('what nothing assigns is an input, and periods become underscores', () => {
    const { inputs, outputs } = ispsDesign(text);
    expect([inputs, outputs].map((ports) => ports.map(({ name }) => name).join())).toEqual(['B,C,W', 'A,LAST_A']);
    expect(ispsDesign(text, { observe: ['last.a', 'top'] }).outputs.map(({ name }) => name)).toEqual(['LAST_A', 'TOP']);
  });

  test('fields, aliases and overlays can be set and watched', () => {
    const set = { top: 3, B: 7, 'H[2]': 0x1234, 'N[5]': 15, SP: 6 };
    expect(finalOf(text, 'Old.Value,last.a,A<2:1>,M[2],M[3],H[2],N[6],H[8]', { set })).toBe('48,48,3,31,52,7988,3,6');
    expect(() => finalOf(text, 'H[9]')).toThrow('H is an array');
  });

  test('a lone procedure has its parameters and its carrier as ports', () => {
    const lone = "Twice(X<3:0>)<4:0> := (Twice = X@'0)";
    expect(ispsDesign(lone)).toMatchObject({ name: 'TWICE', inputs: [{ name: 'X' }], outputs: [{ name: 'TWICE' }] });
    expect(finalOf(lone, 'TWICE', { set: { X: 9 } })).toBe('18');
  });

  test.each([
    ['F := (A = 1), G := (F() NEXT A = A + 1)', undefined, '2'],
    ['F {MAIN} := (A = 1), G := (A = 2)', undefined, '1'],
    ['F {MAIN} := (A = 1), G\\Other := (A = A + 2)', 'other', '2'],
    ['F := (A = 1), G := (A = A + 2)', 'f,g', '3'],
    ['U := (** S ** MAIN F := (A = 1)), V := (** S ** MAIN F := (A = A + 4))', undefined, '5'],
    ['U := (** S ** MAIN F := (A = 1)), V := (** S ** MAIN F := (A = A + 4))', 'V.F', '4'],
  ])('the entry of %s, with start %s', (procedures, start, value) => {
    expect(finalOf(`** S ** A<7:0>, ${procedures}`, 'A', { start })).toBe(value);
  });
});
