import { translate } from '@decksmith/translate';
import { largeDeck } from '../../../../tools/decks/large-deck.ts';
import { randomDeck } from '../../../../tools/decks/random-deck.ts';
import { shareOperators } from '../src/index.ts';
import { greater, operatorDeck, OPERATORS } from './decks.ts';
import { gatesOf, designOf, equationsOf, stepsOf } from './support.ts';

const { add, turned, majority, mix } = OPERATORS;

const deck = (operators, body) => `<SY> DEMO: <TI> P. <RE> A(8), B(8), N(5).
  <TE> X(8), Y(8), Z(8), W(8), O(8), F, G, H, K(3).
  ${operators.join('\n')}
  <AU> U: P: ${body}. <ENDSY>`;
const inStates = (...operations) =>
  `<ST> ${operations.map((text, at) => `S${at}: ${text}, ->S${(at + 1) % operations.length}.`).join(' ')}.`;

function share(text, cycles = 100) {
  const before = equationsOf(text);
  const { output, stats } = shareOperators(before);
  const [expected, actual] = stepsOf(before, output, 1, cycles);
  expect(actual).toEqual(expected);
  return { before, after: output, shared: stats.shared };
}

const TWO = [add(1, 8, 'A', 'X'), add(2, 8, 'B', 'Y')];
const MODULE = `<DM> SUM <IO> ($S: $L, $R). <TE> C(8).
  <BO> C = $L*$R + C(2:8)"0D1*($L + $R), $S = $L @ $R @ C(2:8)"0D1. <ENDDM>`;

test.each([
  ['adders for two targets', 1, deck(TWO, inStates('A <- T1', 'B <- T2'))],
  ['adders for one target', 1, deck(TWO, inStates('A <- T1', 'A <- T2, B <- X'))],
  ['the arms of a choice', 1, deck(TWO, 'O = (?G? T1; T2)')],
  ['operands in another order', 1, deck([add(1, 8, 'A', 'X'), turned(2, 8, 'A', 'Y')], '?G? A <- T1; O = T2.')],
  ['majority gates', 1, deck([majority(1, 8, 'A', 'X'), majority(2, 8, 'Y', 'A')], '?G? A <- T1; O = T2.')],
  ['a sum and a difference', 1, deck([add(1, 8, 'A', 'X'), add(2, 8, 'A', '(^Y)', '1D1')], '?G? A <- T1; A <- T2.')],
  ['two widths', 1, deck([add(1, 8, 'A', 'X'), add(2, 5, 'N', 'X(4:8)')], '?G? A <- T1; N <- T2.')],
  ['an operand in pieces', 1, deck([TWO[0], add(2, 8, 'A', '(Y(5:8)"Z(1:4))')], '?G? A <- T1; O = T2.')],
  ['XOR networks', 1, deck([mix(1, 8, 'X', 'Y'), mix(2, 8, 'Z', 'Y')], '?G? A <- T1; B <- T2.')],
  [
    'comparators in conditions',
    1,
    deck([greater(1, 8, 'A', 'X'), greater(2, 8, 'A', 'Y')], inStates('?T1? A <- Z.', '?T2? A <- W.')),
  ],
  [
    'sums that their own carries allow',
    1,
    deck([add(1, 8, 'A', 'X'), add(2, 8, 'A', 'Y')], inStates('?TC1(1)? A <- T1.', '?TC2(1)? B <- T2.')),
  ],
  ['conditions that only a proof tells apart', 1, deck(TWO, '?G @ H? A <- T1., ?G*H? A <- T2., B <- X')],
  [
    'five uses',
    4,
    deck(
      ['A X', 'B Y', 'A Z', 'B X', 'W A'].map((operands, id) => add(id, 8, ...operands.split(' '))),
      '!K #0 A <- T0 #1 B <- T1 #2 A <- T2 #3 O = T3 #5 A <- T4.',
    ),
  ],
  [
    'instances of a module',
    1,
    MODULE +
      deck(
        ['<TE> T1(8), T2(8).', '<MO> SUM $S=T1, L=A, R=X$.', '<MO> SUM $S=T2, L=Y, R=A$.'],
        inStates('A <- T1', 'B <- T2'),
      ),
  ],
])('shares %s', (_, count, text) => {
  const { before, after, shared } = share(text);
  expect(shared).toBe(count);
  expect(gatesOf(after)).toBeLessThan(gatesOf(before));
});

test.each([
  ['conditions that can hold together', deck(TWO, '?G? A <- T1., ?H? B <- T2.')],
  ['conditions that hold together once in 2^24', deck(TWO, `?G? A <- T1., ?*/(X"Y"Z)'77D24? B <- T2.`)],
  ['conditions that only reachable states keep apart', deck(TWO, 'N <- G"(^G)"K, ?N(1)? A <- T1., ?N(2)? B <- T2.')],
  ['a sum that is also an output', deck(TWO, 'O = T1, ?G? A <- T1; B <- T2.')],
  ['a sum that nothing observes', deck([...TWO, '<RE> TR(8).'], '?G? A <- T1; TR <- T2.')],
  ['gates that cost less than their multiplexers', deck([], '?G? A <- X @ Y; B <- Z @ W.')],
  ['a carry that would select its own operands', deck(TWO, '?TC1(1)? A <- T1; B <- T2.')],
])('leaves alone %s', (_, text) => {
  const { before, after } = share(text, 1);
  expect(after).toBe(before);
});

test('refuses a merge that would close a loop through another', () => {
  const operators = [
    add(1, 8, 'A', 'X'),
    mix(2, 8, '(?H? T1; W)', 'X'),
    mix(3, 8, 'Y', 'X'),
    add(4, 8, 'A', '(?H? T3; W)'),
  ];
  expect(share(deck(operators, '?G? A <- T2; B <- T4.')).shared).toBe(1);
});

test('renaming changes nothing but names', () => {
  const text = operatorDeck(4);
  const [plain, renamed] = [text, text.replaceAll(/\bA\b/g, 'ZZ').replaceAll(/\bY\b/g, 'AA')].map(
    (version) => shareOperators(equationsOf(version)).output,
  );
  expect(plain.terminals).not.toEqual(equationsOf(text).terminals);
  expect([renamed.terminals, renamed.transfers]).toEqual([plain.terminals, plain.transfers]);
});

test('machines that run side by side keep their own adders', () => {
  expect(shareOperators(translate(designOf(largeDeck(400))).output).stats.shared).toBe(0);
});

test('generated decks keep their behaviour in every state', () => {
  let shared = 0;
  for (let seed = 1; seed <= 40; seed++) shared += share(operatorDeck(seed), 30).shared;
  for (let seed = 1; seed <= 8; seed++) share(randomDeck(seed), 10);
  expect(shared).toBeGreaterThan(10);
});
