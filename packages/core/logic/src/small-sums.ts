/**
 * Sums of products of up to 15 variables. A product has bit `2 * variable` for a true literal, and the next bit for a
 * complemented one.
 */
import { lowestBit } from './arrays.ts';
import type { BooleanAlgebra } from './library.ts';
import { variableWord } from './truth.ts';

export function literalsIn(product: number): number[] {
  const literals: number[] = [];
  for (let rest = product; rest !== 0; rest &= rest - 1) literals.push(lowestBit(rest));
  return literals;
}

/**
 * An irredundant sum that holds all of the truth table `on` and lies within `allowed`, by the method of Minato and
 * Morreale. Undefined if it has more than `most` products.
 */
export function irredundantSum(
  on: Int32Array,
  allowed: Int32Array,
  variables: number,
  most = Infinity,
): number[] | undefined {
  const sum: number[] = [];

  /** Adds products that start with `product`, and returns the points that they cover. */
  const coverWord = (low: number, high: number, count: number, product: number): number => {
    if (low === 0 || sum.length > most) return 0;
    if (high === -1) {
      sum.push(product);
      return -1;
    }
    const holds = variableWord(count - 1, 0);
    const shift = 1 << (count - 1);
    const low0 = (low & ~holds) | ((low & ~holds) << shift);
    const low1 = (low & holds) | ((low & holds) >>> shift);
    const high0 = (high & ~holds) | ((high & ~holds) << shift);
    const high1 = (high & holds) | ((high & holds) >>> shift);
    const zero = coverWord(low0 & ~high1, high0, count - 1, product | (2 << (2 * count - 2)));
    const one = coverWord(low1 & ~high0, high1, count - 1, product | (1 << (2 * count - 2)));
    return (
      coverWord((low0 & ~zero) | (low1 & ~one), high0 & high1, count - 1, product) | (zero & ~holds) | (one & holds)
    );
  };

  // The arguments and the result for tables of w words are at w in these.
  const [lows, highs, results] = [
    new Int32Array(2 * on.length),
    new Int32Array(2 * on.length),
    new Int32Array(2 * on.length),
  ];
  const cover = (count: number, product: number): void => {
    if (count <= 5) return void (results[1] = coverWord(lows[1]!, highs[1]!, 5, product));
    const half = 1 << (count - 6);
    const [zero, one] = [2 * half, 3 * half];
    let any = 0;
    for (let at = zero; at < 4 * half; at++) {
      any |= lows[at]!;
      results[at] = 0;
    }
    if (any === 0 || sum.length > most) return;
    for (let side = 0; side < 2; side++) {
      const own = side ? one : zero;
      const other = side ? zero : one;
      for (let at = 0; at < half; at++) {
        lows[half + at] = lows[own + at]! & ~highs[other + at]!;
        highs[half + at] = highs[own + at]!;
      }
      cover(count - 1, product | ((2 - side) << (2 * count - 2)));
      for (let at = 0; at < half; at++) results[own + at] = results[half + at]!;
    }
    for (let at = 0; at < half; at++) {
      lows[half + at] = (lows[zero + at]! & ~results[zero + at]!) | (lows[one + at]! & ~results[one + at]!);
      highs[half + at] = highs[zero + at]! & highs[one + at]!;
    }
    cover(count - 1, product);
    for (let at = 0; at < 2 * half; at++) results[zero + at]! |= results[half + (at % half)]!;
  };
  lows.set(on, on.length);
  highs.set(allowed, on.length);
  cover(variables, 0);
  return sum.length > most ? undefined : sum;
}

/** Computes a sum in factored form, dividing it again and again by a kernel or else by its most frequent literal. */
export function factorSum<Value>(sum: readonly number[], algebra: BooleanAlgebra<Value>): Value {
  const literalsOf = (product: number): Value[] =>
    literalsIn(product).map((literal) =>
      literal & 1 ? algebra.not(algebra.pin(literal >> 1)) : algebra.pin(literal >> 1),
    );
  const factor = (terms: readonly number[]): Value => {
    if (terms.length === 0 || terms.includes(0)) return algebra.constant(terms.length > 0);
    if (terms.length === 1) return algebra.gate('and', literalsOf(terms[0]!));
    const common = commonTo(terms);
    if (common) return algebra.gate('and', [...literalsOf(common), factor(divide(terms, [common]))]);
    const literal = mostFrequent(terms);
    if (!literal)
      return algebra.gate(
        'or',
        terms.map((term) => factor([term])),
      );

    let kernel = terms;
    for (let next = literal; next; next = mostFrequent(kernel)) kernel = withoutCommon(divide(kernel, [next]));
    const wide = divide(terms, kernel);
    const quotient = wide.length > 1 ? withoutCommon(wide) : [literal];
    const divisor = divide(terms, quotient);
    const rest = terms.filter(
      (term) => !quotient.some((part) => (term & part) === part && divisor.includes(term ^ part)),
    );
    const product = algebra.gate('and', [factor(quotient), factor(divisor)]);
    return rest.length ? algebra.gate('or', [product, factor(rest)]) : product;
  };
  return factor(sum);
}

const commonTo = (terms: readonly number[]): number => terms.reduce((a, b) => a & b);
const withoutCommon = (terms: readonly number[]): number[] => divide(terms, [commonTo(terms)]);

/** The algebraic quotient. */
function divide(terms: readonly number[], [first, ...others]: readonly number[]): number[] {
  return terms
    .filter((term) => (term & first!) === first)
    .map((term) => term ^ first!)
    .filter((part) => others.every((other) => !(part & other) && terms.includes(part | other)));
}

/** As a product, or 0 if no literal is in two terms. */
function mostFrequent(terms: readonly number[]): number {
  let [best, most] = [0, 1];
  for (let rest = terms.reduce((a, b) => a | b); rest !== 0; rest &= rest - 1) {
    let count = 0;
    for (const term of terms) if (term & rest & -rest) count++;
    if (count > most) [best, most] = [rest & -rest, count];
  }
  return best;
}
