import { bitBlast } from '@decksmith/bitblast';
import { signalsOf } from '@decksmith/logic';
import { textOf } from '@decksmith/source';
import { translate, translateThrough } from '@decksmith/translate';
import { randomDeck } from '../../../../tools/decks/random-deck.ts';
import { recodeStates } from '../src/index.ts';
import { automatonDeck } from './decks.ts';
import { designOf, runsOf } from './support.ts';

const ENCODINGS = ['binary', 'gray', 'one-hot'];
const deck = (states, head = '') => `<SY> DEMO: <TI> P. <TE> G, H, O, D(4). <ME> M(4:4).
  <AU> U(4): P: ${head} <ST> ${states}.. <ENDSY>`;
const RING = deck('B(9): ->D1. A(0): ?G? ->C.. C(4): O = 1, ?H? ->B; ->A.. D1(15): ->A.');

function recode(text, encoding) {
  const design = designOf(text);
  const result = recodeStates(design, encoding);
  const [expected, actual] = runsOf(design, result.output, 1);
  expect(actual).toEqual(expected);
  return { design, ...result, recodings: result.stats.recodings };
}

test.each([
  ['binary', 2, { 0: 0n, 9: 1n, 4: 2n, 15: 3n }],
  ['gray', 2, { 0: 0n, 4: 1n, 9: 3n, 15: 2n }],
  ['one-hot', 4, { 0: 1n, 9: 2n, 4: 4n, 15: 8n }],
])('%s codes go into a new register', (encoding, width, codes) => {
  const { design, output, recodings, diagnostics } = recode(RING, encoding);
  const [{ facility, register, codes: actual }] = recodings;
  expect(Object.fromEntries(actual)).toEqual(codes);
  expect(register).toBe(design.facilities.length);
  expect(output.facilities[register]).toMatchObject({ name: 'U_code', kind: 'register', width, initial: codes[0] });
  expect(output.facilities[facility]).toMatchObject({ name: 'U', kind: 'terminal', width: 4 });
  expect(diagnostics).toEqual([]);
  expect(design).toEqual(designOf(RING));
});

test('a one-hot ring is a shift register with no gates', () => {
  const { output } = recode(deck('A: ->B. B: ->C. C: O = 1, ->E. E: ->A.'), 'one-hot');
  const observed = { ...output, outputs: output.outputs.filter(({ name }) => name === 'O') };
  const { aig, shell } = bitBlast(translate(observed).output, { reset: 'none' }).output;
  expect(shell.flops).toHaveLength(4);
  expect(signalsOf(shell).sinks.filter((sink) => aig.isAnd(sink >> 1))).toEqual([]);
});

describe.each(ENCODINGS)('under %s', (encoding) => {
  test.each([
    ['a start that is no state', deck('A(1): ^G: ->B. B(2): O = 1.', '?G*^B? ->A.'), 3],
    ['a constant transfer', deck('A: ?G? U <- 1; U <- 9.. B: ->A.'), 3],
    ['go-tos that only a proof tells apart', deck('A: ?G@H? ->B., ?G*H? ->C.. B: ->A. C: ->A, ?G? ->A..'), 3],
    ['a single state', deck('A: O = G.'), 1],
  ])('recodes %s', (_, text, count) => {
    expect(recode(text, encoding).recodings[0].codes.size).toBe(count);
  });

  test('stores in different states still share a write port', () => {
    const text = deck('A: M(D(1:2)) <- D, ->B. B: ?G? M(D(3:4)) <- ^D., ->C. C: M(0) <- D, ->A.');
    expect(translate(recode(text, encoding).output).output.stores).toHaveLength(1);
  });

  test('generated decks run as before, and so do their equations', () => {
    let recoded = 0;
    for (let seed = 1; seed <= 14; seed++) {
      const { design, output, recodings } = recode(seed <= 11 ? automatonDeck(seed) : randomDeck(seed), encoding);
      const [expected, actual] = runsOf(design, translateThrough(output, 7), seed);
      expect(actual).toEqual(expected);
      recoded += recodings.length;
    }
    expect(recoded).toBeGreaterThan(12);
  });
});

test.each([
  [deck('A: ?G? ->B., ?H? ->C.. B: ->A. C: ->A.'), '->C', 'in A the go-tos to B and C can happen together'],
  [deck('A: ->B. B: ?H? ->B..', '?G? ->A.'), '->B', 'in A the go-tos to A and B can happen together'],
  [deck('A: U <- D. B: ->A.'), 'U <- D', 'this transfer depends on them'],
  [deck('A: U(4) <- 1. B: ->A.'), 'U(4) <- 1', 'this transfer depends on them'],
])('keeps the codes where they matter, and says why (%#)', (text, place, reason) => {
  const { design, output, recodings, diagnostics } = recode(text, 'one-hot');
  expect(recodings).toEqual([]);
  expect(output).toEqual(design);
  expect(diagnostics).toMatchObject([
    { code: 'codes-kept', message: `U keeps the deck's state codes, because ${reason}` },
  ]);
  expect(textOf(diagnostics[0].span)).toBe(place);
});
