/** Each faulty deck has a `§` where its one diagnostic must point. */
import { join } from 'node:path';
import { readDesign, simulate, synthesize } from '@decksmith/pipeline';
import { readInput } from '@decksmith/pipeline/internal';
import { DiagnosticError, Random, SourceFile } from '@decksmith/source';
import { mutate } from '../tools/decks/mutate.ts';
import { refusal, source } from './support/decks.ts';
import { lines, read } from './support/files.ts';
import { expectAtMark, unmarked } from './support/marks.ts';
import { root } from './support/needs.ts';

const fixture = (name) => read(join(root, 'fixtures/ddlp', `${name}.ddlp`));
const designOf = (text, options = {}) => readDesign(source(unmarked(text), 'deck.ddlp'), { from: 'ddlp', ...options });

const HEAD = `REGISTER A[7:0], B, N[4], R[0:3,8], #Q[2]. MEMORY M[8], W[4,8].
TERMINAL T, F[8] = -A, SUM(X,Y)[9] = X (+) Y.`;
const declaring = (text) => `${text} CONTROL S: ->S/.`;
const defining = (text) => `${HEAD}\nOPERATION P = [HERE: B <- 1B1], ${text}.\nCONTROL S: O, ->S/.`;
const acting = (text) => defining(`O = [${text}]`);
const controlling = (text) => `${HEAD}\nOPERATION O = [L: B <- 1B1], GO(X) = [Q <- X].\nCONTROL ${text}`;

test.each([
  ['syntax', '§'],
  ['syntax', '§CONTROL S: ->S/.'],
  ['syntax', declaring('REGISTER A §B.')],
  ['syntax', declaring('REGISTER §TIME.')],
  ['syntax', acting('A <- A CON §-B')],
  ['syntax', acting('B <- A < N §< A')],
  ['syntax', acting('B <- B §THEN B')],
  ['syntax', acting('B <- B §ELSE B')],
  ['syntax', acting('B <- B §ENDIF')],
  ['syntax', acting('IF B §DO P ENDIF')],
  ['syntax', acting('IF B THEN P §ENDCASE')],
  ['syntax', acting('P §; P')],
  ['syntax', defining('O = [P§, V = [P]')],
  ['syntax', acting('B <- §IF B THEN B ENDIF')],
  ['syntax', acting('B <- §CASE B DO B ENDCASE')],
  ['syntax', controlling('S: ->§S.')],
  ['missing-period', controlling('S: ->S§/')],
  ['no-system', 'REGISTER A§.'],
  ['bad-constant', acting('A <- §65536')],
  ['bad-constant', acting('A <- §0B1')],
  ['bad-constant', acting('A <- §257B1')],
  ['bad-constant', acting('A <- §8D.1')],
  ['bad-constant', acting('A <- §8X1')],
  ['bad-constant', acting('A <- §8Q4')],
  ['bad-constant', acting('A <- §8@8')],
  ['undeclared', acting('A <- §Z')],
  ['undeclared', acting('->§Z')],
  ['undeclared', controlling('S: ->§Z/.')],
  ['undeclared', defining('O = [§V], V = [P]')],
  ['undeclared', declaring('TERMINAL T = §U, U.')],
  ['recursion', declaring('TERMINAL T = -§T.')],
  ['duplicate-name', declaring('REGISTER A. TERMINAL §A.')],
  ['duplicate-name', declaring('REGISTER L[4], §L3.')],
  ['duplicate-name', declaring('TERMINAL T(X,§X) = X.')],
  ['duplicate-name', acting('§HERE: P')],
  ['duplicate-name', controlling('S: / §S: ->S/.')],
  ['bad-declaration', declaring('MEMORY §M[2,2,2].')],
  ['bad-declaration', declaring('MEMORY #§M.')],
  ['bad-declaration', declaring('REGISTER #§Q[2,2].')],
  ['bad-declaration', declaring('REGISTER §A = 1B1.')],
  ['bad-declaration', declaring('REGISTER §A(8).')],
  ['bad-declaration', declaring('TERMINAL §T[2,2] = 4D0.')],
  ['bad-declaration', declaring('TERMINAL T(§X[2]) = 1B0.')],
  ['bad-declaration', controlling('S: ->S/ CONTROL V(§1): ->V/.')],
  ['not-constant', declaring('REGISTER A, B[§A:0].')],
  ['bad-reference', acting('B <- §B[1]')],
  ['bad-reference', acting('B <- §B1')],
  ['bad-reference', acting('A <- §R')],
  ['bad-reference', acting('B <- §A[1,1]')],
  ['bad-reference', acting('A <- §R[0:1]')],
  ['bad-reference', acting('B <- §R[0][1][1]')],
  ['bad-reference', acting('B <- §F[1]')],
  ['bad-reference', acting('B <- §SUM(A,A)[1]')],
  ['bad-reference', defining('V(X) = [B <- §X[1]], O = [P]')],
  ['bad-reference', defining('V(X) = [B <- §X1], O = [P]')],
  ['bad-reference', defining('V(X) = [OUTPUT(1,§X)], O = [P]')],
  ['bad-reference', acting('B <- §P')],
  ['bad-reference', acting('B <- §S')],
  ['bad-reference', acting('OUTPUT(1,§P)')],
  ['bad-reference', acting('->§A')],
  ['bad-reference', acting('->§HERE')],
  ['bad-reference', acting('->§S')],
  ['bad-reference', controlling('S: §T, ->S/.')],
  ['bad-reference', controlling('S: ->§O/.')],
  ['bad-reference', controlling('S: =>§V, ->S/ CONTROL V: ->V/.')],
  ['argument-count', acting('A <- §SUM')],
  ['argument-count', acting('A <- §SUM(A)')],
  ['argument-count', acting('B <- §A(1)')],
  ['argument-count', acting('§P(1)')],
  ['bad-target', acting('§F = A')],
  ['bad-target', acting('§P = A')],
  ['bad-target', acting('§B @')],
  ['bad-target', acting('§F @')],
  ['bad-target', acting('INPUT(1,§F)')],
  ['bad-target', acting('INPUT(1,§P)')],
  ['bad-target', acting('A CON B CON §N <- 13D0')],
  ['bad-target', defining('V(X) = [§X = A], O = [P]')],
  ['bad-target', defining('V(X) = [INPUT(1,§X)], O = [P]')],
  ['bad-target', 'REGISTER #U, #L. OPERATION O = [§L <- 1B0]. CONTROL S: O, ->S/ CONTROL V: ->V/.'],
  ['misplaced', acting('B <- §OUTPUT(1,B)')],
  ['misplaced', acting('§RETURN')],
  ['misplaced', controlling('S: §B <- 1B1, ->S/.')],
  ['misplaced', controlling('S: O, §V: ->S/.')],
  ['misplaced', declaring('TERMINAL T. §REGISTER A.')],
  ['out-of-range', acting('B <- A[§8]')],
  ['out-of-range', acting('A <- W[§0]')],
  ['out-of-range', acting('N <- §A[0:3]')],
  ['out-of-range', acting('B <- §A[4 (+) 4]')],
  ['out-of-range', acting('A <- N §TAIL 8')],
  ['out-of-range', acting('A <- N §HEAD 0')],
  ['out-of-range', acting('A <- N §EXT 0')],
  ['out-of-range', acting('A <- A §EXT 33')],
  ['out-of-range', acting('A <- 256D0 §CON B')],
  ['out-of-range', defining('V(X) = [A <- X §TAIL 8], O = [V(A), V(N)]')],
  ['out-of-range', controlling('S(§4): ->S/.')],
  ['duplicate-case', controlling('S(1): / V(§1): ->S/.')],
  ['limit', declaring('REGISTER §A[5000].')],
  ['limit', declaring('MEMORY §M[0:32HFFFFFFF,8].')],
  ['limit', acting(`B <- ${'('.repeat(399)}§${'('.repeat(101)}B${')'.repeat(500)}`)],
])('error %s: %j', (code, text) =>
  expectAtMark(
    refusal(() => designOf(text)),
    text,
    code,
    true,
  ),
);

test.each([
  ['stray-text', acting('B <- §! B')],
  ['stray-text', controlling('S: ->S/. $ §MORE')],
  ['misplaced', acting('P §END')],
  ['misplaced', acting('IF B THEN P §.')],
  ['misplaced', controlling('S: ->S/ §. CONTROL V: ->V/.')],
  ['misplaced', controlling('S: §LEVEL, ->S/.')],
  ['missing-period', 'REGISTER §A CONTROL S: ->S/.'],
  ['store-timing', acting('§M <- A')],
  ['store-timing', acting('§Q = 2D0')],
  ['width-mismatch', acting('§N <- A')],
  ['width-mismatch', acting('A <- A §* N')],
  ['width-mismatch', declaring('TERMINAL §T = 2B11.')],
  ['no-next-state', controlling('§S: O/.')],
])('warning %s: %j', (code, text) => expectAtMark(designOf(text).warnings, text, code));

function reportsOf(text) {
  const [{ warnings, errors }] = simulate(designOf(text, { set: { N: 9 }, stackDepth: 2 }), {
    cycles: 4,
    watch: ['B'],
  });
  return [...warnings, ...errors];
}

test.each([
  ['error', 'out-of-range', acting('B <- §A[N]')],
  ['error', 'out-of-range', acting('§R[N] <- A')],
  ['error', 'out-of-range', acting('A <- §W[N]')],
  ['error', 'out-of-range', acting('B <- + RED §A[1:N (-) 7]')],
  ['error', 'out-of-range', acting('B <- + RED A §TAIL N')],
  ['error', 'out-of-range', acting('B <- + RED 32D0 §EXT N')],
  ['warning', 'width-mismatch', defining('V(X) = [IF X < 999 THEN §V(X (+) 1) ENDIF], O = [V(N)]')],
  ['error', 'two-next-states', controlling('S: ->S, IF N > 1 THEN §->V ENDIF/ V: ->S/.')],
  ['error', 'two-next-states', controlling('S: =>V, §=>S/ V: RETURN/.')],
  ['error', 'two-next-states', controlling('S(0): GO(2D1), §->S/ V(1): ->S/.')],
  ['error', 'no-next-state', controlling('§S: IF B THEN ->S ENDIF/.')],
  ['error', 'no-next-state', controlling('§S(0): GO(2D1)/.')],
  ['error', 'return-stack', controlling('S: §RETURN/.')],
  ['error', 'return-stack', controlling('S: §=>S, ->S/.')],
  ['warning', 'conflicting-drivers', acting('A <- M, IF N > 1 THEN §A <- M ENDIF')],
  ['warning', 'conflicting-drivers', acting('A <- M, §A[N TAIL 2] = B')],
  ['warning', 'width-mismatch', acting('§A <- A TAIL N (-) 2')],
  ['warning', 'width-mismatch', acting('A <- A §+ A TAIL N (-) 2')],
])('a run gives the %s %s: %j', (severity, code, text) => {
  const reported = reportsOf(text);
  expectAtMark(reported, text, code);
  expect(reported[0]).toMatchObject({ severity, message: expect.stringMatching(/ in cycle \d$/) });
});

test.each([
  controlling('S: ->S, IF N > 1 THEN ->S ENDIF/.'),
  controlling('S(0): GO(2D0), ->S/.'),
  acting('B <- IF N < 8 THEN A[N] ELSE B ENDIF'),
  acting('A = M, A <- M, T @, T = B'),
  'REGISTER N[4], B. MEMORY W[3,1]. TERMINAL UNUSED = W[N]. CONTROL S: ->S/.',
])('a run has nothing to say of %j', (text) => {
  expect(reportsOf(text)).toEqual([]);
});

test('synthesis names the call that leaves the return stack without a bound, and the option', () => {
  const text = controlling('S: O, =>V, ->S/ V: IF B THEN §=>V ENDIF/ RETURN/.');
  const diagnostics = refusal(() => synthesize(designOf(text)));
  expectAtMark(diagnostics, text, 'return-stack');
  expect(diagnostics[0].hint).toContain('--stack-depth');
});

test('synthesis names a loop that has no bound', () => {
  const text = 'TERMINAL X, T. OPERATION O = [L: T @, IF X THEN §->L ENDIF]. CONTROL S: O, ->S/.';
  expect(refusal(() => synthesize(designOf(text)))).toMatchObject([{ column: text.indexOf('§') + 1 }]);
});

test('one run reports every faulty line of the fixture, and nothing that follows from them', () => {
  const text = fixture('errors');
  const expected = lines(text).flatMap((line, at) =>
    [...line.matchAll(/"([a-z-]+)"$/g)].map(([, code]) => [at + 1, code]),
  );
  expect(refusal(() => designOf(text)).map(({ line, code }) => [line, code])).toEqual(expected);
});

test('a damaged deck is read, or refused with an error that has a place and a hint', () => {
  const random = new Random(2);
  const texts = ['gcd', 'fields', 'sorter', 'beacon', 'processor'].map(fixture);
  const errors = Array.from({ length: 300 }, () => mutate(random.pick(texts), random)).flatMap((text) => {
    try {
      readInput(new SourceFile('deck.ddlp', text), undefined, { from: 'ddlp', triesRepairs: false });
      return [];
    } catch (error) {
      if (!(error instanceof DiagnosticError)) throw error;
      return [error.diagnostics.find(({ severity }) => severity === 'error')];
    }
  });
  expect(errors.length).toBeGreaterThan(150);
  expect(errors.filter((error) => !(error?.span && error.hint))).toEqual([]);
});

test('terminals that double at each step reach a limit', () => {
  const chain = Array.from({ length: 40 }, (_, at) => `T${at + 1}X(P) = T${at}X(P) * T${at}X(P)`);
  const text = declaring(`TERMINAL X, T0X(P) = P, ${chain.join()}, U = T40X(X).`);
  expect(refusal(() => designOf(text))).toMatchObject([{ code: 'limit' }]);
});
