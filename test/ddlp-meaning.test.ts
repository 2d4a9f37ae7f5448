/** What each construct of DDL-P means, with values worked out from the rules. */
import { readDesign, simulate } from '@decksmith/pipeline';
import { randomDdlp } from '../tools/decks/languages/ddlp.ts';
import { Dice } from '../tools/decks/languages/dice.ts';
import { csvOf, source } from './support/decks.ts';

const read = (text, options = {}) => readDesign(source(text, 'deck.ddlp'), { from: 'ddlp', ...options });

/** `stimulus` is rows, or a number of cycles. */
function run(text, stimulus, watch, options = {}) {
  const length = typeof stimulus === 'number' ? { cycles: stimulus } : { stimulus: source(csvOf(stimulus)) };
  return simulate(read(text, options), { ...length, watch: watch.split(' ') })[0];
}

/** Rows are divided by blanks. */
const trace = (...args) =>
  run(...args)
    .rows.map(({ values }) => values.join())
    .join(' ');
const once = (declarations, actions, more = '') =>
  `${declarations} OPERATION ${more} GO = [${actions}]. CONTROL GO/ STAY: ->STAY/.`;
const after = (declarations, actions, watch, more = '', options = {}) =>
  trace(once(declarations, actions, more), 2, watch, options).split(' ')[1];
const column = (name, ...values) => values.map((value) => ({ [name]: value }));
const names = (ports) => ports.map(({ name }) => name).join(' ');

describe('expressions', () => {
  /** The 1 in front shows the length. */
  const bitsOf = (expression, set = {}) => {
    const text = `REGISTER A[7:0], N[3]. TERMINAL T[64] = (63D1 CON (${expression})) TAIL 64. CONTROL S: ->S/.`;
    return run(text, 1, 'T', { set }).rows[0].values[0].toString(2).slice(1);
  };

  test.each([
    ['5d9', '01001'],
    ['3D9', '001'],
    ['5Q.13', '01110'],
    ['4@.17', '0011'],
    ['5h1f', '11111'],
    ['7', '0000000000000111'],
    ['2B11 (+) 2B11 (-) 3B111', '1111'],
    ['(-) 3B011 (+) 1B1', '0110'],
    ['1B1 + 1B1 * 1B0', '1'],
    ['1B1 + 1B1 [+] 1B1', '1'],
    ['1B1 [+] 1B1 * 1B0', '1'],
    ['- 2B01 CON 1B1', '100'],
    ['* RED 3B110 HEAD 2 CON 1B0', '10'],
    ['2B10 EXT 3 TAIL 5 HEAD 2', '01'],
    ['4B0110 TAIL 1B1 (+) 1B1', '10'],
    ['3 > 2 EXT 2', '11'],
    ['CASE 2 DO 1B0 DO 2B01 DO 3B111 ENDCASE', '01'],
    ['^0^ 1B0; 2B01; 3B111.', '111'],
    ['^ ^1^ 9; 1. ^ 1B0; 2B01; 3B111.', '111'],
    ['IF 2B10 THEN 1B1 ELSE 1B0 ENDIF', '0'],
  ])('%s is %s', (expression, bits) => expect(bitsOf(expression)).toBe(bits));

  test.each([
    ['A5 CON A[N]', '10'],
    ['A[N (+) 2:N]', '110'],
    ['A HEAD N', '101'],
    ['-(A TAIL N) CON 1B1', '0010'],
    ['1B1 CON A TAIL N', '1110'],
    ['A[N:2] EXT N', '010101'],
    ['(A TAIL N) (+) 2B11', '1001'],
    ['1B0 (-) (A TAIL N)', '1010'],
    ['(-) (A TAIL N)', '010'],
    ['* RED A[2:N (-) 2]', '1'],
    ['-IF A0 THEN 4B0000 ELSE 2B01 ENDIF', '10'],
  ])('with A = 10110110 and N = 3, %s is %s', (expression, bits) =>
    expect(bitsOf(expression, { A: 0b10110110, N: 3 })).toBe(bits),
  );

  test('a constant has up to 256 bits', () => {
    expect(after('REGISTER W[256].', 'W <- 256H.8 + 256D5', 'W')).toBe(String(2n ** 255n + 5n));
  });

  test('a declared name goes before a joined subscript', () => {
    expect(after('REGISTER A2, A[3], M[2,0:3].', 'A2 <- 1B1, A1 <- 1B1, M2[1:2] <- 2B11', 'A2 A M[2]')).toBe('1,4,6');
  });
});

describe('stores', () => {
  const start = { set: { A: 1, B: 2 } };
  test.each([
    ['A <- B, B <- A', '2,1'],
    ['A = B, B = A', '2,2'],
    ['A _ B, B = A', '2,1'],
    ['A = 4D7, A <- A (+) A TAIL 4, B = A', '14,7'],
    ['A <- 4D7, A = 4D9', '9,2'],
    ['A <- 4D15, A[2:3] <- 2B00', '9,2'],
    ['A = 4D12, A = 2B01', '13,2'],
    ['A <- 6B110110', '6,2'],
    ['A CON B = B CON A', '2,1'],
    ['A = 4D12, A CON B <- 5B10011', '13,3'],
    ['B CON A[B] = 5B01001', '5,4'],
    ['A = 4D15, A = 4D0 TAIL B', '12,2'],
  ])('from 1 and 2, %s gives %s', (actions, values) =>
    expect(after('REGISTER A[4], B[4].', actions, 'A B', '', start)).toBe(values),
  );

  test('a terminal keeps what it was given, and one with a function follows its operands', () => {
    const declarations = 'MEMORY R, A[2], B[2]. TERMINAL T, F = R.';
    expect(after(declarations, 'R = 1B1, T = R, A = T CON F, R = 1B0, B = T CON F', 'A B T')).toBe('3,2,0');
  });

  test('a terminal reads as 0 until it is set, and states may set two from each other', () => {
    const text = `REGISTER A. TERMINAL T, U.
      OPERATION P = [A <- T, T @, U = T], Q = [U @, T = U], R = [T @, U = T].
      CONTROL S: P/ Q/ R, ->S/.`;
    expect(trace(text, 3, 'A T U')).toBe('0,1,1 0,1,1 0,1,1');
  });

  test('a word shows an immediate store at once, and a delayed one in the next state', () => {
    const actions = 'M[5] = 4D3, M[5,2] = 1B1, R[2] <- M[5], R[1] <- R[2], M[6] = R[2]';
    const options = { set: { 'R[2]': 9 } };
    expect(after('REGISTER R[2,4]. MEMORY M[5:6,4].', actions, 'M[5] M[6] R[1] R[2]', '', options)).toBe('7,9,9,7');
  });

  test.each([
    ['R[300] <- R[1]', '6,6'],
    ['R[300] <- R[1], R[1] <- R[300]', '0,6'],
  ])('a register of more than 4,096 bits takes %s', (actions, values) => {
    expect(after('REGISTER R[300,16].', actions, 'R[1] R[300]', '', { set: { 'R[1]': 6 } })).toBe(values);
  });

  test.each(['REGISTER', 'MEMORY'])('words of a %s keep their numbers', (section) => {
    const options = { load: { M: source('1 2 @c 3') }, set: { 'M[11]': 7 } };
    const watched = 'M[9] M[10] M[11] M[12] M[13]';
    expect(after(`${section} M[13:9,4].`, 'M[13] = M[9]', watched, '', options)).toBe('1,2,7,3,1');
    expect(() => read(once(`${section} M[13:9,4].`, 'M[13] = M[9]'), { set: { 'M[8]': 1 } })).toThrow(/^M /);
  });
});

describe('operations', () => {
  test('an argument is passed by value, with its own length', () => {
    const put = 'PUT(X) = [A = 4D0, B = -X],';
    expect(after('MEMORY A[4], B[4].', 'A = 4D5, PUT(A), PUT(1B0)', 'B', put)).toBe('11');
  });

  test('a goto loops, skips, and enters a conditional', () => {
    const actions = `L: S = S (+) N TAIL 8, N = N (+) 1 TAIL 4, IF N <= 10 THEN ->L ENDIF,
      ->IN, S = 8D0, IF 0 THEN IN: TOO: N = 4D1 ELSE N = 4D2 ENDIF`;
    expect(after('MEMORY S[8], N[4].', actions, 'S N')).toBe('55,1');
  });

  test.each(['N (-) 1 TAIL 4', 'N (-) 1'])('recursion keeps the argument of each call, with %s', (less) => {
    const down = `DOWN(N) = [IF N > 0 THEN DOWN(${less}), S = (S CON N TAIL 4) TAIL 24 ENDIF],`;
    expect(after('MEMORY S[24].', 'DOWN(4D6)', 'S', down)).toBe(String(0x123456));
  });

  test('an argument that rules a case out makes no error there', () => {
    const set = 'SET(N) = [IF N > 3 THEN A <- 1B1 ELSE R[N] <- 1B1 ENDIF],';
    expect(after('REGISTER A, R[3].', 'SET(9), SET(1)', 'A R', set)).toBe('1,4');
  });

  test('TIME is the longest that a cycle names, and at least 1', () => {
    const text = `REGISTER N[3]. OPERATION P = [TIME 3, TIME N, N <- N (+) 2 TAIL 3], Q = [TIME 0], R = [N = N, TIME N].
      CONTROL S: P/ Q/ P, P/ R, ->S/.`;
    expect(trace(text, 7, 'TIME')).toBe('3 1 3 4 4 1 6');
    expect(trace('REGISTER N. CONTROL S: ->S/.', 1, 'TIME')).toBe('1');
  });

  test('OUTPUT lists each value as it is then', () => {
    const text = once('MEMORY N[2], M[0:3,4].', 'L: N = N (+) 1 TAIL 2, OUTPUT(2, N, M[N]), IF N < 2 THEN ->L ENDIF');
    const { listing } = run(text, 2, 'N', { set: { 'M[2]': 9 } });
    expect(listing.map(({ time, label, value }) => `${time} ${label} ${value}`).join()).toBe(
      '0 N 1,0 M[N] 0,0 N 2,0 M[N] 9',
    );
  });

  test('INPUT takes its values from ports, and stores them at once', () => {
    const text = `REGISTER A[4], B[5], R[2,4]. TERMINAL T[4], V[2] = -INPUT(1,V).
      OPERATION GET = [B <- A (+) INPUT(1,T,A), INPUT(1, R[1], R[2,3:4])]. CONTROL S: GET/ ->S/.`;
    expect(names(read(text).inputs)).toBe('T V_in A_in R_1_in R_2_in');
    const row = { T: 1, V_in: 1, A_in: 6, R_1_in: 5, R_2_in: 15 };
    expect(trace(text, [row, { ...row, A_in: 0 }], 'A B R[1] R[2] V', { set: { A: 3 } })).toBe('3,0,0,0,2 6,9,5,3,2');
  });
});

describe('control', () => {
  test('a conditional with one list takes it only for 1, and the next state is the following by default', () => {
    const text = `TERMINAL X[2], T, U. CONTROL P: CASE X DO T @ ENDCASE, ^X^ ->P./ U @, ->P/.`;
    expect(trace(text, column('X', 1, 3, 0, 0, 0), 'T U')).toBe('1,0 0,0 0,1 0,0 0,1');
  });

  test('a store to part of the state sequencing register names the next state', () => {
    const text = `REGISTER #Q[1:0]. OPERATION HIGH = [Q1 <- -Q1], LOW = [Q0 <- -Q0].
      CONTROL A(1): HIGH/ B(0): LOW/ C(2): HIGH/ D(3): LOW/.`;
    expect(trace(text, 5, 'Q')).toBe('1 3 2 0 1');
    expect(trace(text, 2, 'Q', { set: { Q: 2 } })).toBe('2 0');
  });

  const RECURSIVE = `REGISTER N[8]. TERMINAL DONE. OPERATION UP = [N <- N (+) 1 TAIL 8].
    CONTROL =>DIVE/ END1: DONE @, ->END1/ DIVE: IF N < 99 THEN UP, =>DIVE ENDIF/ RETURN/.`;

  test.each([undefined, 100])('a subroutine calls itself 100 deep, with a stack of %s', (stackDepth) => {
    const { rows, errors } = run(RECURSIVE, 202, 'DONE', { stackDepth });
    expect([rows.findIndex(({ values }) => values[0]), errors]).toEqual([201, []]);
  });

  test('an upper state holds its terminals and delayed stores, and reads its inputs once', () => {
    const text = `REGISTER A[2], B[2], C[2]. TERMINAL X[2] = INPUT(1,X), T[2].
      OPERATION UPPER = [T = X, A <- X, B = X], LOWER = [C <- B].
      CONTROL P: UPPER, ->P/ CONTROL Q: LOWER/ LEVEL, ->Q/.`;
    expect(trace(text, column('X', 1, 2, 3, 0), 'T A B C')).toBe('1,0,0,0 1,0,1,1 3,1,1,1 3,1,3,3');
  });

  test('a lower state cancels a delayed store from above, and clears a terminal that it sets too', () => {
    const text = `REGISTER A[2]. TERMINAL T. OPERATION UPPER = [A <- 2B11, T @], LOWER = [A2 <- 1B0, T @].
      CONTROL P: UPPER, ->P/ CONTROL Q: / LOWER/ LEVEL, ->Q/.`;
    expect(trace(text, 4, 'A T')).toBe('0,1 0,1 0,0 2,1');
  });

  test('each level has its own stack and sequencing register, and may name the next state of one above', () => {
    const text = `REGISTER #U[2], #L[2]. OPERATION SEND = [U <- 2D3].
      CONTROL A(0): =>C/ B(1): / C(2): RETURN/ D(3): ->A/
      CONTROL P(1): =>R/ Q(2): IF U (=) 1 THEN SEND ENDIF, LEVEL, ->P/ R: RETURN/.`;
    expect(trace(text, 13, 'U L')).toBe('0,1 0,1 0,2 2,1 2,1 2,2 1,1 1,1 1,2 3,1 3,1 3,2 0,1');
  });
});

test('what nothing writes is an input, and the rest of what is declared an output', () => {
  const design = read(`REGISTER A, SW, #S. MEMORY M, W[2,2]. TERMINAL T, X, F = A, G(P) = P, I = INPUT(1,I).
    OPERATION O = [A <- SW, M = X, T @, TIME 2]. CONTROL P: O, =>Q, ->P/ Q: RETURN/.`);
  expect([names(design.inputs), names(design.outputs)]).toEqual(['SW X I', 'A S M T F']);
});

test('case, tabs, line ends, comments and the folded characters do not matter', () => {
  const text =
    'register\ta{2}, "one" b\r\nend "two\r\nterminal t end operation o = [a ← ~b~ 2`1; 2b10., t`] end\fcontrol s: o, ->S/ end $';
  expect(trace(text, 2, 'A T')).toBe('0,1 2,1');
  expect(read(text).warnings).toEqual([]);
});

test('random decks do what a step-by-step model of the report does', () => {
  for (let seed = 1; seed <= 60; seed++) {
    const { text, start, model } = randomDdlp(new Dice(seed, 3));
    const { stimulus, watched, ...expected } = model;
    const { rows, listing, warnings } = run(text, stimulus, watched.join(' '), { set: start });
    expect({
      seed,
      rows: rows.map(({ values }) => values.join()),
      listing: listing.map(({ value }) => value).join(),
      hasCancelled: warnings.some(({ code }) => code === 'conflicting-drivers'),
    }).toEqual({ seed, ...expected });
  }
});
