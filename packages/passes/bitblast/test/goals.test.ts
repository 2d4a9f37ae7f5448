import { signalsOf } from '@decksmith/logic';
import { readDeck } from '@decksmith/parser-ddl';
import { withSolver } from '@decksmith/sat';
import { SourceFile } from '@decksmith/source';
import { translate } from '@decksmith/translate';
import { checkAgainstSource } from '@decksmith/verify';
import { randomDeck } from '../../../../tools/decks/random-deck.ts';
import { bitBlast } from '../src/index.ts';

const GOALS = ['area', 'delay'];
const designOf = (text) => readDeck(new SourceFile('deck.ddl', text)).design;
const blast = (design, goal) => bitBlast(translate(design).output, { reset: 'sync', memory: 'flops', goal }).output;
const mismatchOf = (design, goal) => checkAgainstSource(design, blast(design, goal), { cycles: 100 }).mismatch;

const gatesOf = ({ aig, shell }) =>
  aig.countUses(signalsOf(shell).sinks).filter((uses, node) => uses > 0 && aig.isAnd(node)).length;

function depthOf({ aig, shell }) {
  const depths = new Int32Array(aig.size);
  for (let node = 1; node < aig.size; node++)
    if (aig.isAnd(node)) depths[node] = 1 + Math.max(depths[aig.left[node] >> 1], depths[aig.right[node] >> 1]);
  return Math.max(...signalsOf(shell).sinks.map((sink) => depths[sink >> 1]));
}

const store = (words, width, addressBits) =>
  designOf(`<SY> FILE: <TI> P. <ME> M(${words}:${width}).
    <TE> R(${addressBits}), W(${addressBits}), PUT, ALSO, D(${width}), Q(${width}).
    <BO> Q = M(R).
    <AU> PORT: P: ?PUT? M(W) <- D., ?ALSO? M(R) <- ^D...`);

function chain(length, nest) {
  let value = 'V(1)';
  for (let at = length; at > 0; at--) value = nest(`C(${at})`, `V(${at + 1})`, value);
  return designOf(`<SY> PICK: <TE> C(${length}), V(${length + 1},8), Y(8). <BO> Y = ${value}..`);
}
const inOtherwise = (condition, value, rest) => `(?${condition}? ${value}; ${rest})`;
const inThen = (condition, value, rest) => `(?${condition}? ${rest}; ${value})`;

describe.each(GOALS)('for %s', (goal) => {
  test.each([
    [1, 4, 1],
    [5, 2, 3],
    [11, 5, 4],
    [32, 1, 5],
    [20, 4, 3],
    [6, 4, 5],
    [3, 2, 40],
  ])('%d words of %d bits answer to an address of %d bits', (words, width, addressBits) => {
    expect(mismatchOf(store(words, width, addressBits), goal)).toBeUndefined();
  });

  test('nested conditions keep their priority', () => {
    for (const nest of [inOtherwise, inThen])
      for (const length of [2, 3, 8]) expect(mismatchOf(chain(length, nest), goal)).toBeUndefined();
  });

  test('random decks agree with the simulator', () => {
    for (let seed = 1; seed <= 12; seed++) expect(mismatchOf(designOf(randomDeck(seed)), goal)).toBeUndefined();
  });
});

test('a narrow memory takes fewer gates for area', () => {
  const design = store(64, 1, 6);
  expect(gatesOf(blast(design, 'area'))).toBeLessThan(gatesOf(blast(design)));
});

test.each([inOtherwise, inThen])('a chain is shallower for delay, and stays a chain for area', (nest) => {
  const design = chain(6, nest);
  expect(depthOf(blast(design, 'delay'))).toBeLessThan(0.7 * depthOf(blast(design)));
  expect(blast(design, 'area').aig).toEqual(blast(design).aig);
});

test.each([undefined, ...GOALS])('a word of flip-flops has one enable, without which it holds (goal %s)', (goal) => {
  const { aig, shell } = blast(store(4, 3, 2), goal);
  expect(new Set(shell.flops.map(({ enable }) => enable)).size).toBe(4);
  withSolver(aig, (solver) => {
    for (const { enable, next, output } of shell.flops) {
      expect(solver.canHold([enable ^ 1, aig.xor(next, output)])).toBe('no');
      expect(solver.canHold([enable ^ 1])).toBe('yes');
    }
  });
});
