import { Random } from '@decksmith/source';
import { randomDeck } from '../../../../tools/decks/random-deck.ts';
import { designOf, mismatchOf, netlistOf, outlineOf, synthesize } from './flow.ts';
import { randomModules } from './random-modules.ts';

const first = Number(process.env.FIRST_SEED ?? 1);
const seeds = Array.from({ length: Number(process.env.SEEDS ?? 12) }, (_, index) => first + index);

/** Some of the time, with a module as a black box, with insides observed, and with a register set. */
function variedDesign(text, random) {
  const plain = designOf(text);
  const called = plain.blocks.filter(({ kind, parent }) => kind === 'module' && parent === 0);
  const blackBoxes = called.length && random.chance(0.25) ? [random.pick(called).definition] : [];
  const { facilities, aliases } = designOf(text, { blackBoxes });
  const named = [...facilities, ...aliases].filter(({ kind }) => kind !== 'memory' && kind !== 'input');
  const observe = random.chance(0.4) ? [1, 2, 3].map(() => random.pick(named).name) : undefined;
  const registers = facilities.filter(({ kind }) => kind === 'register');
  const set = random.chance(0.3) ? [[random.pick(registers).name, 1n]] : [];
  return designOf(text, { blackBoxes, observe, set });
}

function compareFlows(text, seed) {
  const random = new Random(seed);
  const design = variedDesign(text, random);
  const options = { reset: ['sync', 'async', 'none'][seed % 3], memory: ['ports', 'flops'][seed % 2] };
  const { flat } = synthesize(design, options);
  expect(mismatchOf(design, flat, seed)).toBeUndefined();
  expect(outlineOf(flat)).toEqual(outlineOf(netlistOf(design, options)));
  const names = flat.shell.flops.map(({ register, offset }) => `${register.name} ${offset}`);
  expect(new Set(names).size).toBe(names.length);
}

test.each(seeds)('random modules %i behave as their deck does', (seed) => compareFlows(randomModules(seed), seed));

test.each(seeds.slice(0, seeds.length / 2))('random deck %i behaves as it says', (seed) =>
  compareFlows(randomDeck(seed), seed),
);
