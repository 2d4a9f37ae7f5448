/** The operators, each as an interval and a way to build its low bits. */
import {
  add,
  bitLength,
  concat,
  constant,
  equal,
  type Expr,
  fan,
  gate,
  type Gate,
  less,
  mux,
  not,
  ones,
  reduce,
  slice,
  subtract,
} from '@decksmith/ir';
import { division, moved, product, quote, resized } from '@decksmith/parser-kit';
import { fail } from '@decksmith/source';
import {
  constantOf,
  exact,
  held,
  hull,
  type Integer,
  integer,
  type Interval,
  isVast,
  literal,
  signedWidth,
  signOf,
  type Site,
  unsigned,
  VAST,
  widthOf,
} from './integers.ts';

type Binary = (left: Integer, right: Integer, site: Site) => Integer;

const ZERO = literal(0n);

const plus: Binary = (a, b, site) =>
  integer({ min: a.min + b.min, max: a.max + b.max }, site, (width) => add(a.bits(width), b.bits(width)));

export const minus: Binary = (a, b, site) =>
  constantOf(b) === 0n
    ? a
    : integer({ min: a.min - b.max, max: a.max - b.min }, site, (width) => subtract(a.bits(width), b.bits(width)));

const times: Binary = (a, b, site) =>
  integer(hull(a.min * b.min, a.min * b.max, a.max * b.min, a.max * b.max), site, (width) => {
    const [left, right] = [a, b].map((one) => one.bits(one.min < 0n ? width : Math.min(width, widthOf(one))));
    site.meter.spend((left!.width * right!.width) >> 4, site.span);
    return product(left!, right!, width, site.keep);
  });

function bitwise(op: Gate, fold: (a: bigint, b: bigint) => bigint): Binary {
  const intervalOf = (a: Interval, b: Interval): Interval => {
    if (a.min === a.max && b.min === b.max) return hull(fold(a.min, b.min));
    const masks = [a, b].filter(({ min }) => min >= 0n).map(({ max }) => max);
    if (op === 'and' && masks.length > 0) return { min: 0n, max: hull(...masks).min };
    const max = ones(Math.max(signedWidth(a), signedWidth(b)) - 1);
    return { min: masks.length === 2 ? 0n : ~max, max };
  };
  return (a, b, site) => integer(intervalOf(a, b), site, (width) => gate(op, [a.bits(width), b.bits(width)]));
}

/** Two values in one width, and whether that has a sign. */
function aligned(a: Integer, b: Integer): { left: Expr; right: Expr; isSigned: boolean } {
  const both = hull(a.min, a.max, b.min, b.max);
  return { left: a.bits(widthOf(both)), right: b.bits(widthOf(both)), isSigned: both.min < 0n };
}

const isEqual: Binary = (a, b) => {
  if (a.max < b.min || b.max < a.min) return ZERO;
  if (a.min === a.max && b.min === b.max) return literal(1n);
  const { left, right } = aligned(a, b);
  return unsigned(equal(left, right));
};

const isLess: Binary = (a, b) => {
  if (a.max < b.min || a.min >= b.max) return literal(a.max < b.min ? 1n : 0n);
  const { left, right, isSigned } = aligned(a, b);
  // With their signs inverted, signed values are in the order of unsigned ones.
  const biased = (value: Expr): Expr => gate('xor', [value, constant(1n << BigInt(value.width - 1), value.width)]);
  return unsigned(isSigned ? less(biased(left), biased(right)) : less(left, right));
};

function denied(truth: Integer): Integer {
  if (truth.min === truth.max) return literal(1n - truth.min);
  return unsigned(not(truth.bits(1)));
}

/** One bit, which is 1 unless the value is 0. */
export function truthOf(value: Integer): Expr {
  if (value.min > 0n || value.max < 0n) return constant(1n, 1);
  return reduce('or', exact(value));
}

/** A fault that is certain is an error of the deck, and one that is possible an error of a run. */
function rule(broken: Integer, site: Site, problem: string, hint: string): void {
  const message = `${quote(site)} ${problem}`;
  if (broken.min === 1n) fail('out-of-range', site.span, message, { hint });
  if (broken.max === 1n)
    site.forbid(broken.bits(1), { severity: 'error', code: 'out-of-range', span: site.span, message, hint });
}

const negatedIf = (condition: Expr, value: Expr): Expr =>
  mux(condition, subtract(constant(0n, value.width), value), value);

function magnitudeOf(value: Integer, { keep }: Site): { size: Expr; signs: Expr[] } {
  const bits = keep(exact(value));
  return value.min < 0n ? { size: negatedIf(signOf(bits), bits), signs: [signOf(bits)] } : { size: bits, signs: [] };
}

/** A quotient is rounded toward 0, and a remainder has the sign of the dividend. */
function dividing(part: 'quotient' | 'remainder'): Binary {
  const reach = ({ min, max }: Interval): bigint => hull(-min, max).max;
  const intervalOf = (a: Interval, b: Interval): Interval => {
    if (a.min === a.max && b.min === b.max) return hull(part === 'quotient' ? a.min / b.min : a.min % b.min);
    const most =
      part === 'quotient' ? reach(a) / (b.min > 0n && !isVast(a) ? b.min : 1n) : hull(reach(a), reach(b) - 1n).min;
    return { min: a.min < 0n || (part === 'quotient' && b.min < 0n) ? -most : 0n, max: most };
  };
  return (a, divisor, site) => {
    const b = held(divisor, site);
    rule(isEqual(b, ZERO, site), site, 'divides by 0', 'put the command under a condition that the divisor is not 0');
    return integer(intervalOf(a, b), site, (width) => {
      const [left, right] = [magnitudeOf(a, site), magnitudeOf(b, site)];
      site.meter.spend((left.size.width * (right.size.width + 32)) >> 4, site.span);
      const size = resized(division(left.size, right.size, site.keep)[part], width);
      const signs = part === 'quotient' ? [...left.signs, ...right.signs] : left.signs;
      return signs.length > 0 ? negatedIf(gate('xor', signs), site.keep(size)) : size;
    });
  };
}

/** The count of a shift, with its least and its greatest value, beyond which more places change nothing that is built. */
function placesOf(count: Integer, site: Site): { bits: Expr; least: bigint; most: bigint } {
  const places = count.min < 0n ? held(count, site) : count;
  rule(isLess(places, ZERO, site), site, 'shifts by a negative count', 'shift the other way, under a condition');
  const within = (value: bigint): bigint => (value < 0n ? 0n : value > VAST ? BigInt(VAST) : value);
  const bits = places.bits(bitLength(places.max));
  site.meter.spend(bits.width, site.span);
  return { bits, least: within(places.min), most: within(places.max) };
}

function movedLeft(word: Expr, places: bigint): Expr {
  if (places >= word.width) return constant(0n, word.width);
  return places ? concat([slice(word, 0, word.width - Number(places)), constant(0n, Number(places))]) : word;
}

function movedRight(word: Expr, places: bigint, fill: Expr): Expr {
  if (places >= word.width) return fan(fill, word.width);
  return places ? concat([fan(fill, Number(places)), slice(word, Number(places), word.width - Number(places))]) : word;
}

const shiftLeft: Binary = (a, count, site) => {
  const { bits, least, most } = placesOf(count, site);
  return integer(hull(a.min << least, a.min << most, a.max << least, a.max << most), site, (width) =>
    least === most ? movedLeft(a.bits(width), least) : moved(a.bits(width), bits, movedLeft, site.keep),
  );
};

const shiftRight: Binary = (a, count, site) => {
  const { bits, least, most } = placesOf(count, site);
  const interval = isVast(a) ? a : hull(a.min >> least, a.min >> most, a.max >> least, a.max >> most);
  return integer(interval, site, (width) => {
    if (least === most) return slice(a.bits(width + Number(least)), Number(least), width);
    const move = (word: Expr, places: bigint): Expr =>
      movedRight(word, places, a.min < 0n ? signOf(word) : constant(0n, 1));
    return slice(moved(exact(a), bits, move, site.keep), 0, width);
  });
};

export const BINARY: Readonly<Record<string, Binary>> = {
  '+': plus,
  '-': minus,
  '*': times,
  '/': dividing('quotient'),
  '%': dividing('remainder'),
  AND: bitwise('and', (a, b) => a & b),
  OR: bitwise('or', (a, b) => a | b),
  XOR: bitwise('xor', (a, b) => a ^ b),
  SHL: shiftLeft,
  SHR: shiftRight,
  '==': isEqual,
  '<>': (a, b, site) => denied(isEqual(a, b, site)),
  '<': isLess,
  '>': (a, b, site) => isLess(b, a, site),
  '<=': (a, b, site) => denied(isLess(b, a, site)),
  '>=': (a, b, site) => denied(isLess(a, b, site)),
};

export const UNARY: Readonly<Record<string, (operand: Integer, site: Site) => Integer>> = {
  '+': (a) => a,
  '-': (a, site) => minus(ZERO, a, site),
  NOT: (a, site) => integer({ min: ~a.max, max: ~a.min }, site, (width) => not(a.bits(width))),
};
