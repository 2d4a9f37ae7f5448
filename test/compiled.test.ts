import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { compile } from '@decksmith/compiled';
import { add, constant, equal, FALSE, memoryWord, ref } from '@decksmith/ir';
import { inputFormatOf, load } from '@decksmith/pipeline/internal';
import { Undecided } from '@decksmith/sim';
import { SourceFile } from '@decksmith/source';
import { translateThrough } from '@decksmith/translate';
import { randomRoutine } from '../packages/passes/unroll/test/random-routine.ts';
import { call, jump, number, Sketch } from '../packages/passes/unroll/test/support.ts';
import { compareEngines } from '../tools/decks/compare-engines.ts';
import { largeDeck } from '../tools/decks/large-deck.ts';
import { randomDeck } from '../tools/decks/random-deck.ts';
import { AWKWARD_WIDTHS, randomDesign } from '../tools/decks/random-design.ts';
import { randomProcesses } from '../tools/decks/random-processes.ts';
import { read } from './support/files.ts';
import { root } from './support/needs.ts';

const PLAIN = { inputs: [], pause: FALSE, recorded: [], setsClocks: false };

const designOf = (text, name = 'deck.ddl') => {
  const file = new SourceFile(name, text);
  const beside = (other) => new SourceFile(other, read(join(root, 'fixtures', dirname(name), other)));
  const modules = () => [beside('library/stepper.ddl')];
  return load(file, { language: inputFormatOf(file), modules, include: beside }).design;
};

describe('the compiled simulator agrees with the reference', () => {
  test.each([
    ['designs of awkward widths', 40, (seed) => randomDesign(seed)],
    ['narrow designs', 20, (seed) => randomDesign(seed, [1, 2, 3, 4])],
    ['designs of the greatest width', 3, (seed) => randomDesign(seed, [1, 4095, 4096])],
    ['designs too large for one function', 1, (seed) => randomDesign(seed, [1, 3, 33, 65], 25)],
    ['decks', 10, (seed) => designOf(randomDeck(100 + seed))],
    ['the equations of decks', 4, (seed) => translateThrough(designOf(randomDeck(200 + seed)), 7)],
    ['routines', 25, (seed) => randomRoutine(seed)],
    ['narrow processes', 40, (seed) => randomProcesses(seed)],
    ['processes of awkward widths', 40, (seed) => randomProcesses(seed, AWKWARD_WIDTHS)],
  ])('on random %s', (_, count, make) => {
    for (let seed = 1; seed <= count; seed++) expect([seed, compareEngines(make(seed), seed)]).toEqual([seed, []]);
  });

  const fixtures = ['ddl', 'ddlp', 'cdl', 'ahpl', 'isps', 'lidex'].flatMap((language) =>
    readdirSync(join(root, 'fixtures', language))
      .filter((name) => /\.(ddlp?|cdl|ahpl|isp|lidex)$/.test(name) && !/^errors|^wren-codes/.test(name))
      .map((name) => `${language}/${name}`),
  );
  test.each(fixtures)('on %s with random inputs', (name) => {
    expect(compareEngines(designOf(read(join(root, 'fixtures', name)), name), 1, 100)).toEqual([]);
  });

  test('on a recursion that shows values, and goes too deep for some inputs', () => {
    const sketch = new Sketch();
    const [given, depth] = [sketch.input('X', 4), sketch.variable('N', 70)];
    const show = { kind: 'show', items: [{ label: 'N', value: depth }] };
    sketch.procedure('MAIN', [call(1, number(0, 70)), show]);
    const isDeep = equal(given, number(9, 4));
    const steps = [jump(2, isDeep), jump(4, ref(depth.facility, 1, 1)), call(1, add(depth, number(1, 70))), show];
    const design = sketch.procedure('DOWN', steps, [depth]).finish();
    expect(compareEngines(design, 1, 100)).toEqual([]);
    const machine = compile(design, PLAIN);
    machine.set(given, 9n);
    expect(() => machine.step()).toThrow(Undecided);
  });

  test('on a ring of machines, for long enough that its code is optimized', () => {
    expect(compareEngines(designOf(largeDeck(60)), 1, 3000)).toEqual([]);
  });

  test('on processes whose subroutines are too large to copy, and so close loops across functions', () => {
    const design = randomProcesses(1);
    const whole = design.outputs[0].value;
    const { span } = design.blocks[0];
    const step = { kind: 'assign', target: [whole], source: add(whole, constant(1n, whole.width)), span };
    const large = {
      name: 'large',
      block: 0,
      span,
      body: Array(1001).fill({ kind: 'if', condition: ref(0, 1), then: [step], otherwise: [step, step], span }),
    };
    const calls = Array(5).fill({ kind: 'call', subroutine: design.subroutines.length, span });
    const [first, ...others] = design.subroutines;
    const subroutines = [{ ...first, body: [...calls, ...first.body] }, ...others, large];
    expect(compareEngines({ ...design, subroutines }, 1, 10)).toEqual([]);
  });
});

test('a memory of 2^24 words of 4096 bits takes room only for the words that are written', () => {
  const design = designOf(
    '<SY> S: <TI> P. <RE> A(24), D(4096). <ME> M(16777216:4096). <AU> K: P: M(A) <- ^D, A <- A(2:24)"^A(1)..',
  );
  const machine = compile(design, PLAIN);
  const memory = design.facilities.findIndex(({ kind }) => kind === 'memory');
  expect(machine.burst(100).count).toBe(100);
  expect(machine.memories.get(memory).size).toBe(48);
  expect([2 ** 24 - 1, 2].map((address) => machine.get(memoryWord(memory, 4096, address)))).toEqual([
    2n ** 4096n - 1n,
    0n,
  ]);
});
