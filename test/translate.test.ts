import { translate } from '@decksmith/pipeline';
import { designOf, fixtureDesign, traceOf } from './support/decks.ts';
import { read } from './support/files.ts';
import { fixture } from './support/needs.ts';

/** The equations of a listing, without the facility table and with single spaces. */
function equationsOf(text, pass?) {
  const design = designOf(`<SY> S: <TI> P. <TE> A, B, C, X(4), Y(4), Z(4). <RE> R(4). ${text} <ENDSY>`);
  const listing = translate(design, { pass });
  return listing.slice(listing.search(/<BO>|<AU>/)).replace(/\s+/g, ' ');
}

test("a deck's facility table and equations", () => {
  expect(translate(fixtureDesign('gcd'))).toBe(read(fixture('gcd.expected.txt')));
});

test('constants are removed', () => {
  expect(equationsOf('<BO> Y = X*15 + X*0, Z = ?A*1? X; 0..')).toContain('<BO> Y = X, Z = A*X.');
});

test('a duplicate expression is written once', () => {
  const text = equationsOf('<BO> Y = (X@R)*A, Z = (R@X) + B.');
  expect(text.match(/X@R|R@X/g)).toHaveLength(1);
});

test('transfers with a common source are factored', () => {
  const text = equationsOf('<AU> K: P: ?A? R <- X., ?B? R <- X., ?C? R <- Y..');
  expect(text).toContain('R_sel1 = A + B');
  expect(text).toContain('?R_en? R <- R_sel1*X + C*Y.');
});

test.each([
  [1, /<ST> S0\(0\)/],
  [2, /S0 = \^?\(?\*?\/?K.*\?S0\? \?A\?/],
  [3, /S0_if1 = S0\*A, S0_if2 = S0_if1\*P, S1_if1 = S1\*P\..*\?S0_if2\? R <- X\(1:2\)"Y\(1:2\)/],
  [4, /\?S0_if2\? R\(1:2\) <- X\(1:2\)\., \?S0_if2\? R\(3:4\) <- Y\(1:2\)/],
  [5, /R\(2:3\) <- S1_if1\*Z\(1:2\) \+ S1_if1\*Z\(3:4\)/],
  [6, /R\(2\) <- S0_if2\*X\(2\) \+ S1_if1\*Z\(1\) \+ S1_if1\*Z\(3\)/],
  [7, /\?R_en\w*\? R\(2\) <- /],
])('pass %i shows its step', (pass, pattern) => {
  const states = 'S0: ?A? R <- X(1:2)"Y(1:2), ->S1.. S1: R(2:3) <- Z(1:2), R(2:3) <- Z(3:4), ->S0';
  expect(equationsOf(`<AU> K: P: <ST> ${states}...`, pass)).toMatch(pattern);
});

test('an address that simplifies to a word beyond the memory is listed so that it reads back', () => {
  const design = designOf('<SY> S: <TI> P. <TE> A(3), Y. <ME> M(4:1). <BO> Y = M(A + 7). <AU> K: P: M(A + 7) <- 1..');
  expect(traceOf(designOf(translate(design)), 2, ['Y'])).toEqual([{ Y: 0 }, { Y: 0 }]);
});
