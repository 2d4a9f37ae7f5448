/** picoELLA's meaning, held to the thesis's rules on random programs, and each of its errors. */
import { readDesign, simulate, synthesize } from '@decksmith/pipeline';
import { Dice } from '../tools/decks/languages/dice.ts';
import { leavesOf, runProgram } from '../tools/decks/languages/ella-model.ts';
import { randomProgram } from '../tools/decks/languages/ella.ts';
import { refusal, source } from './support/decks.ts';

const COUNT = Number(process.env.DECKSMITH_PROGRAMS ?? 120);
const BIT = 'TYPE bit = hi | lo IN\n';

const designOf = (text, options = {}) => readDesign(source(text, 'program.ella'), { from: 'ella', ...options });

/** The outputs' symbols for rows of the inputs' symbols. */
function traceOf(design, rows, engine = 'reference') {
  const stimulus = source([design.inputs.map(({ name }) => name), ...rows].join('\n'));
  const [trace] = simulate(design, { stimulus, engine });
  return trace.rows.map(({ values }) => values.map((value, at) => trace.symbols[at][value]));
}

describe('random programs', () => {
  test('simulate as the rules say, in both engines', () => {
    const seen = new Set();
    for (let seed = 1; seed <= COUNT; seed++) {
      const random = new Dice(seed, 2);
      const { text, body, randomInput } = randomProgram(random, 0.1);
      const inputs = Array.from({ length: 12 }, () => randomInput(0.15));
      const [design, expected] = [designOf(text), runProgram(body, inputs).map(leavesOf)];
      for (const engine of seed % 4 ? ['reference'] : ['reference', 'compiled'])
        expect([text, traceOf(design, inputs.map(leavesOf), engine)]).toEqual([text, expected]);
      for (const leaf of expected.flat()) seen.add(leaf);
    }
    expect(seen.size).toBe(9);
  });

  test('are built only if no run is undefined, and otherwise show such a run', () => {
    const counts = { built: 0, refused: 0 };
    for (let seed = 1; seed <= COUNT / 3; seed++) {
      const random = new Dice(1000 + seed, 2);
      const { text, body, randomInput, inputOf } = randomProgram(random, 0.02);
      const design = designOf(text);
      let message;
      try {
        expect(synthesize(design, { effort: 'fast', cycles: 16 }).check).toBe('proved');
      } catch (error) {
        if (error.diagnostics?.[0].code !== 'undefined-output') throw error;
        [{ message }] = error.diagnostics;
      }
      counts[message ? 'refused' : 'built']++;
      const columns = [...(message ?? '').matchAll(/=([\w ]+)/g)].map(([, values]) => values.split(' '));
      const inputs = message
        ? columns[0].map((_, cycle) => inputOf(columns.map((column) => column[cycle])))
        : Array.from({ length: 60 }, () => randomInput(0));
      const outputs = runProgram(body, inputs).map(leavesOf);
      expect([text, `${message ? outputs.at(-1) : outputs}`.includes('?')]).toEqual([text, Boolean(message)]);
    }
    expect(Math.min(counts.built, counts.refused)).toBeGreaterThan(5);
  });
});

test.each([
  [
    'an undefined test gives the undefined value, even between equal branches',
    'IF inp MATCHES hi THEN lo ELSE lo',
    'lo lo ?bit',
  ],
  ['both constructors do not match the undefined value', 'IF inp MATCHES hi | lo THEN hi ELSE lo', 'hi hi ?bit'],
  ['a type matches it', 'IF inp MATCHES bit THEN hi ELSE lo', 'hi hi hi'],
  ['one part that fails decides a pair', 'IF (inp, lo) MATCHES (hi, hi) THEN hi ELSE lo', 'lo lo lo'],
  ['a wire to itself is undefined', 'LET INIT ?bit REC x = x IN x', '?bit ?bit ?bit'],
  ['a delay feeds back', 'LET INIT ?bit REC out = DELAY (hi, IF out MATCHES hi THEN lo ELSE hi) IN out', 'hi lo hi'],
  ['a name hides a constructor, within its scope', '(LET hi = inp IN hi, hi)', 'hi,hi lo,hi ?bit,hi'],
  ['names differ by case', 'LET a = inp IN LET A = lo IN (a, A)', 'hi,lo lo,lo ?bit,lo'],
])('%s', (_, body, expected) => {
  expect(traceOf(designOf(`${BIT}INPUT inp : bit IN ${body}`), ['hi', 'lo', '?bit']).join(' ')).toBe(expected);
});

test('products group to the right, and a name for one is the same type', () => {
  const design = designOf(
    `${BIT}TYPE two = bit * bit IN TYPE pair = two IN INPUT out : bit * bit * bit IN DELAY (?pair, out[2])`,
  );
  expect([...design.inputs, ...design.outputs].map(({ name }) => name).join()).toBe(
    'out_1,out_2_1,out_2_2,result_1,result_2',
  );
  expect(traceOf(design, ['lo,hi,lo', 'lo,lo,lo']).join(' ')).toBe('?bit,?bit hi,lo');
});

test('chains of LET and of ELSE are no nesting', () => {
  const lets = 'LET x = IF x MATCHES hi THEN lo ELSE hi IN\n'.repeat(501);
  const arms = 'IF x MATCHES lo THEN lo ELSE\n'.repeat(500);
  expect(traceOf(designOf(`${BIT}INPUT x : bit IN (x, ${lets}${arms} hi)`), ['hi', 'lo']).join(' ')).toBe(
    'hi,lo lo,hi',
  );
});

const doubling = Array.from({ length: 13 }, () => 'LET inp = (inp, inp) IN').join(' ');
const product = (depth) => (depth ? `(${product(depth - 1)}, ${product(depth - 1)})` : '?bit');

test.each([
  ['IF inp MATCHES hi THEN lo', 'syntax', 'every IF has an ELSE'],
  ['(inp, inp, inp)', 'syntax', 'two parts'],
  ['IF inp MATCHES ?bit THEN lo ELSE hi', 'syntax', 'undefined value'],
  ['LET x = inp in x', 'syntax', 'capitals'],
  ['inp # no end', 'syntax', 'another #'],
  ['LET REC x = x IN x', 'syntax', 'INIT'],
  ['LET x = inp IN', 'syntax', 'ends before its result'],
  ['Inp', 'undeclared', 'did you mean inp'],
  ['LET x = x IN x', 'undeclared', 'no value named x'],
  ['bit', 'bad-reference', '?bit'],
  ['?hi', 'bad-reference', 'not a type'],
  ['DELAY (inp, inp)', 'not-constant', 'inp is not a constant'],
  ['LET INIT hi REC x = x IN x', 'bad-constant', 'undefined value'],
  ['(inp, inp)[3]', 'out-of-range', 'no part 3'],
  ['inp[1]', 'type-mismatch', 'no parts'],
  ['DELAY ((hi, hi), inp)', 'type-mismatch', 'bit * bit'],
  ['IF inp MATCHES (hi, hi) THEN lo ELSE hi', 'type-mismatch', 'is a pair'],
  ['IF (inp, inp) MATCHES hi THEN lo ELSE hi', 'type-mismatch', 'matched with'],
  ['IF inp MATCHES hi THEN (lo, lo) ELSE hi', 'type-mismatch', 'ELSE'],
  ['LET INIT ?bit REC x = (x, x) IN x', 'type-mismatch', 'INIT'],
  ['TYPE t = a | b IN inp', 'misplaced', 'after the INPUT'],
  ['CASE inp OF hi: lo ELSE hi ESAC', 'unsupported', 'a CASE expression'],
  ['XOR (inp, inp)', 'unsupported', 'function XOR'],
  ['DELAY (hi, 1)', 'unsupported', 'DELAY with a length'],
  [`${doubling} inp`, 'limit', '4096 leaves'],
  [`${'DELAY (hi, '.repeat(500)}inp${')'.repeat(500)}`, 'limit', 'nested'],
  [
    `LET INIT ${product(10)} REC x = IF x MATCHES ${product(10).replaceAll('?bit', 'hi')} THEN x ELSE x IN x`,
    'limit',
    'expands',
  ],
])('the expression of case %# is refused', (body, code, words) => {
  const diagnostics = refusal(() => designOf(`${BIT}INPUT inp : bit IN\n${body}`));
  expect(diagnostics).toMatchObject([{ code, line: 3, text: expect.stringContaining(words) }]);
});

test.each([
  ['', 'no-system', 'ends before'],
  [`${BIT}hi`, 'misplaced', 'no INPUT'],
  [`${BIT}TYPE t = a | hi IN INPUT x : t IN x`, 'duplicate-name', 'hi is declared twice'],
  [`${BIT}INPUT x : bit * nit IN x[1]`, 'undeclared', 'no type named nit'],
  ['TYPE bit = NEW (hi | lo).', 'unsupported', 'a NEW type'],
  ['FN DEL = (bit: a) -> bit: DELAY (lo, 1).', 'unsupported', 'a function (FN)'],
  [`${BIT}INPUT x : [8]bit IN x`, 'unsupported', 'a row'],
])('the program %j is refused', (text, code, words) => {
  expect(refusal(() => designOf(text))).toMatchObject([{ code, message: expect.stringContaining(words) }]);
});

test('each declaration has its own error, and its uses have none', () => {
  const text = `${BIT}INPUT x : bit IN\nLET a = (x, IN\nLET b = x[1] IN\nLET c = (a, b) IN\n(y, c)`;
  expect(refusal(() => designOf(text)).map(({ line }) => line)).toEqual([3, 4, 6]);
});
