/** The operators against BigInt: on every value at small widths, and on random ones at large. */
import { concat, constant, ones, ref, slice } from '@decksmith/ir';
import { Random } from '@decksmith/source';
import { division, moved, product, resized } from '../src/arithmetic.ts';

/** Also holds each operation to the IR's rules on widths. */
function valueOf(expr, values) {
  const of = (operand, width = operand.width) => {
    if (operand.width !== width || width < 1) throw new Error(`a ${expr.op} has an operand of ${operand.width} bits`);
    return valueOf(operand, values);
  };
  const { width, low } = expr;
  switch (expr.op) {
    case 'const':
      return expr.value;
    case 'ref':
      return (values[expr.facility] >> BigInt(low)) & ones(width);
    case 'add':
      return ((of(expr.left, low + width) + of(expr.right, low + width)) >> BigInt(low)) & ones(width);
    case 'not':
      return ones(width) ^ of(expr.operand, width);
    case 'and':
      return expr.operands.reduce((all, operand) => all & of(operand, width), ones(width));
    case 'fan':
      return of(expr.operand, 1) * ones(width);
    case 'mux':
      return [of(expr.otherwise, width), of(expr.then, width)][of(expr.condition, 1)];
    case 'concat':
      return expr.parts.reduce((all, part) => (all << BigInt(part.width)) | of(part), 0n);
    default:
      throw new Error(`unexpected ${expr.op}`);
  }
}

/** The cases in which `build` differs from `expected`, with each operand both as a facility and as a constant. */
function faults(cases, build, expected) {
  return cases.flatMap(([a, m, b, n]) =>
    [
      [ref(0, m), ref(1, n)],
      [constant(a, m), ref(1, n)],
      [ref(0, m), constant(b, n)],
    ].flatMap(([left, right]) => {
      const values = [a, b];
      const keep = (value) =>
        value.op === 'const' ? value : ref(values.push(valueOf(value, values)) - 1, value.width);
      const got = build(left, right, keep).map((result) => [valueOf(result, values), result.width]);
      return String(got) === String(expected(a, m, b, n))
        ? []
        : [`${left.op} ${a}/${m}, ${right.op} ${b}/${n}: ${got}`];
    }),
  );
}

const SMALL = [1, 2, 3, 4].flatMap((width) => Array.from({ length: 2 ** width }, (_, value) => [BigInt(value), width]));
const random = new Random(1);
const anyOperand = (most) => ((width) => [random.bits(width), width])(1 + random.below(most));

describe.each([
  ['narrow operands', SMALL.flatMap((left) => SMALL.map((right) => [...left, ...right]))],
  ['wide operands', Array.from({ length: 40 }, (_, at) => [...anyOperand(70), ...anyOperand(at % 2 ? 70 : 7)])],
])('%s', (_, cases) => {
  test('a product is cut or padded to its width', () => {
    const widths = (m, n) => [1, m, m + n - 1, m + n, m + n + 2];
    const build = (left, right, keep) =>
      widths(left.width, right.width).map((width) => product(left, right, width, keep));
    expect(faults(cases, build, (a, m, b, n) => widths(m, n).map((width) => [(a * b) & ones(width), width]))).toEqual(
      [],
    );
  });

  test('a division gives the quotient and the remainder, and by 0 all ones and the dividend', () => {
    const build = (left, right, keep) => Object.values(division(left, right, keep));
    const expected = (a, m, b, n) => [b ? a / b : ones(m), m, b ? a % b : a & ones(n), n];
    expect(faults(cases, build, expected)).toEqual([]);
  });

  test('moves add up to a shift or a rotation by any count', () => {
    const shift = (word, places) =>
      places < word.width
        ? resized(slice(word, Number(places), word.width - Number(places)), word.width)
        : constant(0n, word.width);
    const rotate = (word, places) => slice(concat([word, word]), Number(places % BigInt(word.width)), word.width);
    const build = (left, right, keep) => [shift, rotate].map((move) => moved(left, right, move, keep));
    const expected = (a, m, b) => [a >> b, m, (((a << BigInt(m)) | a) >> (b % BigInt(m))) & ones(m), m];
    expect(faults(cases, build, expected)).toEqual([]);
  });
});
