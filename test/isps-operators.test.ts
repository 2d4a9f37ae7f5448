/** ISPS's operators and overlays against models on whole numbers, which share nothing with the parser. */
import { simulate } from '@decksmith/pipeline';
import { Random } from '@decksmith/source';
import { csvOf, source } from './support/decks.ts';
import { deckOf, finalOf, ispsDesign } from './support/isps.ts';

const REPRESENTATIONS = ['TC', 'OC', 'SM', 'US'];
const mask = (width) => (1n << BigInt(width)) - 1n;
const sized = (bits, width) => ({ bits: bits & mask(width), width });
const digits = ({ bits, width }) => bits.toString(2).padStart(width, '0');

function numberIn(representation, { bits, width }) {
  if (representation === 'US' || bits <= mask(width - 1)) return bits;
  return { TC: bits - mask(width) - 1n, OC: bits - mask(width), SM: -(bits & mask(width - 1)) }[representation];
}

function written(representation, number, width) {
  if (number >= 0n || representation === 'TC' || representation === 'US') return sized(number, width);
  return sized(representation === 'OC' ? mask(width) + number : mask(width - 1) + 1n - number, width);
}

function shifted([, side, fill], value, count) {
  let text = digits(value);
  const places = fill === 'R' ? count % BigInt(value.width) : count < value.width ? count : value.width;
  for (let done = 0; done < places; done++) {
    const [leaving, vacated] = side === 'L' ? [text[0], text.at(-1)] : [text.at(-1), text[0]];
    const entering = { R: leaving, D: vacated }[fill] ?? fill;
    text = side === 'L' ? text.slice(1) + entering : entering + text.slice(0, -1);
  }
  return sized(BigInt(`0b${text}`), value.width);
}

/** Undefined where a divisor is 0. */
function applied(operator, representation, a, b) {
  if (/^S[LR]/.test(operator)) return shifted(operator, a, b.bits);
  const [x, y] = [numberIn(representation, a), numberIn(representation, b)];
  const wider = Math.max(a.width, b.width);
  const relation = { EQL: x === y, NEQ: x !== y, LSS: x < y, LEQ: x <= y, GTR: x > y, GEQ: x >= y }[operator];
  if (relation !== undefined) return sized(BigInt(relation), 1);
  return {
    '+': () => written(representation, x + y, wider + 1),
    '-': () => written(representation, x - y, wider + 1),
    '*': () => written(representation, x * y, a.width + b.width),
    '/': () => (y ? written(representation, x / y, a.width) : undefined),
    MOD: () => (y ? written(representation, x % y, b.width) : undefined),
    TST: () => sized(x < y ? 0n : x > y ? 2n : 1n, 2),
    AND: () => sized(a.bits & b.bits, wider),
    OR: () => sized(a.bits | b.bits, wider),
    XOR: () => sized(a.bits ^ b.bits, wider),
    EQV: () => sized(~(a.bits ^ b.bits), wider),
    '@': () => sized((a.bits << BigInt(b.width)) | b.bits, a.width + b.width),
  }[operator]();
}

const OPERATORS = '+ - * / MOD EQL NEQ LSS LEQ GTR GEQ TST AND OR XOR EQV @ SL0 SL1 SLD SLR SR0 SR1 SRD SRR'.split(' ');

const input = (name) => ({ text: name, value: (inputs) => inputs[name] });

const binary = (operator, representation, left, right) => ({
  text: `(${left.text} ${operator} {${representation}} ${right.text})`,
  value(inputs) {
    const [a, b] = [left.value(inputs), right.value(inputs)];
    return a && b && applied(operator, representation, a, b);
  },
});

const unary = (text, operand, change) => ({
  text: `(${text} ${operand.text})`,
  value: (inputs) => operand.value(inputs) && change(operand.value(inputs)),
});

const negation = (representation, operand) =>
  unary(`- {${representation}}`, operand, (a) => written(representation, -numberIn(representation, a), a.width + 1));

function randomTerm(random, depth) {
  if (depth === 0 && random.chance(0.7)) return input(random.pick(['A', 'B']));
  if (depth === 0) {
    const value = sized(random.bits(6), 1 + random.below(6));
    const decimal = sized(value.bits, value.bits.toString(2).length + 1);
    return random.chance(0.5)
      ? { text: `'${digits(value)}`, value: () => value }
      : { text: `${value.bits}`, value: () => decimal };
  }
  const operand = () => randomTerm(random, random.below(depth));
  if (random.chance(0.1)) return unary('NOT', operand(), (a) => sized(~a.bits, a.width));
  if (random.chance(0.1)) return negation(random.pick(['TC', 'OC', 'SM']), operand());
  return binary(random.pick([...OPERATORS, ...'+-*+-*']), random.pick(REPRESENTATIONS), operand(), operand());
}

function extended(representation, value, width) {
  const text = digits(value);
  const rest = representation === 'SM' ? text.slice(1).padStart(width - 1, '0') : '';
  const whole =
    representation === 'SM' && width > value.width
      ? text[0] + rest
      : text.padStart(width, /[TO]C/.test(representation) ? text[0] : '0');
  return BigInt(`0b${whole}`) & mask(width);
}

/** Each case is `[term, width of its target, representation of its transfer]`. */
function expectModel(cases, [widthA, widthB], rows) {
  const names = cases.map((_, at) => `Y${at}`);
  const targets = cases.map(([, width], at) => `Y${at}<1:${width}>`);
  const transfers = cases.map(([term, , representation], at) => `Y${at} <= {${representation}} ${term.text}`);
  const deck = deckOf(`A<1:${widthA}>, B<${widthB - 1}:0>, ${targets.join()}`, `REPEAT (${transfers.join(' NEXT\n')})`);
  const stimulus = source(csvOf([...rows, rows[0]]));
  const [trace] = simulate(ispsDesign(deck), { stimulus, watch: names });
  const faults = rows.flatMap(({ A, B }, row) =>
    cases.flatMap(([term, width, representation], at) => {
      const value = term.value({ A: sized(A, widthA), B: sized(B, widthB) });
      const found = trace.rows[row + 1].values[at];
      return value && found !== extended(representation, value, width)
        ? `${transfers[at]} is ${found} for ${A}, ${B}`
        : [];
    }),
  );
  expect(faults.slice(0, 3)).toEqual([]);
}

test.each([
  [1, 1],
  [1, 3],
  [3, 2],
  [3, 4],
])('every operator, in every representation, on all values of %i and %i bits', (widthA, widthB) => {
  const terms = REPRESENTATIONS.flatMap((representation) => [
    ...OPERATORS.map((operator) => binary(operator, representation, input('A'), input('B'))),
    ...(representation === 'US' ? [] : [negation(representation, input('A'))]),
  ]);
  // A leading 1 shows the length of the result.
  const marked = terms.map((term) => [binary('@', 'TC', { text: "'1", value: () => sized(1n, 1) }, term), 10, 'US']);
  const rows = Array.from({ length: 2 ** (widthA + widthB) }, (_, at) => ({
    A: BigInt(at >> widthB),
    B: BigInt(at) & mask(widthB),
  }));
  expectModel(marked, [widthA, widthB], rows);
});

test.each([1, 2, 3, 4, 5, 6, 7, 8])('random expressions, cut or extended by their transfers, with seed %i', (seed) => {
  const random = new Random(seed);
  const widths = [0, 1].map(() => random.pick([1, 2, 5, 8, 13, 33]));
  const cases = Array.from({ length: 60 }, () => [
    randomTerm(random, 1 + random.below(3)),
    random.pick([1, 3, 7, 12, 40, 70]),
    random.pick(REPRESENTATIONS),
  ]);
  const value = (width) => random.pick([random.bits(width), random.bits(width), mask(width), mask(width - 1) + 1n, 1n]);
  expectModel(
    cases,
    widths,
    Array.from({ length: 16 }, () => ({ A: value(widths[0]), B: value(widths[1]) })),
  );
});

/** An array, as the numbers of the cells that hold each of its words' bits. */
function randomArray(random, name, cells, widths) {
  const width = random.pick(widths.filter((size) => cells.length % size === 0));
  const [count, first, isDescending] = [cells.length / width, random.pick([0, 0, 3]), random.chance(0.4)];
  const numberAt = (at) => first + (isDescending ? count - 1 - at : at);
  const words = Array.from({ length: count }, (_, at) => cells.slice(at * width, (at + 1) * width));
  return { name, width, words, numberAt, head: `${name}[${numberAt(0)}:${numberAt(count - 1)}]<1:${width}>` };
}

function randomRow(random, { name, width, words, numberAt }) {
  const [from, to] = [random.below(words.length), random.below(words.length)];
  const [left, right] = random.chance(0.7) ? [1, width] : [1 + random.below(width), width];
  const chosen = from <= to ? words.slice(from, to + 1) : words.slice(to, from + 1).reverse();
  const text = `${name}[${numberAt(from)}:${numberAt(to)}]<${left}:${right}>`;
  return { text, cells: chosen.flatMap((word) => word.slice(left - 1, right)) };
}

test.each(Array.from({ length: 40 }, (_, seed) => seed))(
  'random overlays hold what a row of bits does, with seed %i',
  (seed) => {
    const random = new Random(100 + seed);
    const cells = (from) => Array.from({ length: 48 }, (_, at) => from + at);
    const arrays = [randomArray(random, 'M', cells(0), [4, 6, 12]), randomArray(random, 'V', cells(48), [2, 8])];
    const declarations = ['I<0:6>', 'J<0:3>', 'X<1:48>', arrays[0].head, `${arrays[1].head} := X`];
    while (arrays.length < 6) {
      const rows = Array.from({ length: 1 + random.below(2) }, () => randomRow(random, random.pick(arrays)));
      const all = rows.flatMap((row) => row.cells);
      if (new Set(all).size < all.length) continue;
      arrays.push(randomArray(random, `V${arrays.length}`, all, [1, 2, 3, 4, 6, 8, 12]));
      declarations.push(`${arrays.at(-1).head} := ${rows.map((row) => row.text).join('@')}`);
    }
    const bits = new Array(96).fill(0);
    const [actions, expected] = [[], []];
    for (let step = 0; step < 30; step++) {
      const { name, width, words, numberAt } = random.pick(arrays);
      const position = random.below(words.length + 2) - 1;
      if (numberAt(position) < 0) continue;
      const bit = random.chance(0.25) ? random.below(width + 2) : undefined;
      const word = (words[position] ?? []).filter((_, at) => bit === undefined || at + 1 === bit);
      const place = `${name}[${words[position] && random.chance(0.3) ? numberAt(position) : 'I'}]${bit === undefined ? '' : '<J>'}`;
      const value = random.below(4096);
      actions.push(
        `I = ${numberAt(position)}; J = ${bit ?? 0} NEXT OUT[${expected.length}] = ${place} NEXT ${place} = ${value}`,
      );
      expected.push(word.reduce((sum, cell) => 2 * sum + bits[cell], 0));
      word.forEach((cell, at) => (bits[cell] = (value >> (word.length - 1 - at)) & 1));
    }
    const watched = arrays
      .slice(0, 2)
      .flatMap(({ name, words, numberAt }) =>
        words.map((word, at) => [`${name}[${numberAt(at)}]`, word.reduce((sum, cell) => 2 * sum + bits[cell], 0)]),
      );
    const deck = deckOf([...declarations, 'OUT[0:29]<1:12>'].join(',\n'), `X = 0 NEXT ${actions.join(' NEXT\n')}`);
    const watch = [...expected.map((_, at) => `OUT[${at}]`), ...watched.map(([name]) => name)];
    expect(finalOf(deck, watch.join())).toBe([...expected, ...watched.map(([, value]) => value)].join());
  },
);
