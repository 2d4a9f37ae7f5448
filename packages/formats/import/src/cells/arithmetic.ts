/** Arithmetic on words of literals, rightmost bit first. Carries ripple, which takes the fewest gates. */
import { type Aig, HIGH, type Literal, LOW } from '@decksmith/logic';

export type Bits = readonly Literal[];

/** Called now and then by what grows with the square of its width, so that a limit can end it. */
type Checkpoint = () => void;

export function resize(bits: Bits, width: number, signed = false): Literal[] {
  const fill = signed ? (bits.at(-1) ?? LOW) : LOW;
  return Array.from({ length: width }, (_, at) => bits[at] ?? fill);
}

/** In two's complement. */
export const numberBits = (value: number, width: number): Literal[] =>
  Array.from({ length: width }, (_, at) => (value >> Math.min(at, 31)) & 1);

export const invert = (bits: Bits): Literal[] => bits.map((bit) => bit ^ 1);

export const select = (aig: Aig, condition: Literal, then: Bits, otherwise: Bits): Literal[] =>
  then.map((bit, at) => aig.mux(condition, bit, otherwise[at]!));

export const equals = (aig: Aig, a: Bits, b: Bits): Literal =>
  aig.all(
    'and',
    a.map((bit, at) => aig.xor(bit, b[at]!) ^ 1),
  );

/** The sum, and the carry out of each bit. */
export function add(aig: Aig, a: Bits, b: Bits, carryIn: Literal = LOW): { sum: Literal[]; carries: Literal[] } {
  const [sum, carries]: [Literal[], Literal[]] = [[], []];
  let carry = carryIn;
  a.forEach((bit, at) => {
    // Each half adder's carry is also half of its XOR.
    const both = aig.and(bit, b[at]!);
    const half = aig.and(both ^ 1, aig.or(bit, b[at]!));
    const passed = aig.and(half, carry);
    sum.push(aig.and(passed ^ 1, aig.or(half, carry)));
    carries.push((carry = aig.or(both, passed)));
  });
  return { sum, carries };
}

export const subtract = (aig: Aig, a: Bits, b: Bits): Literal[] => add(aig, a, invert(b), HIGH).sum;

export function negateIf(aig: Aig, condition: Literal, bits: Bits): Literal[] {
  const flipped = bits.map((bit) => aig.xor(bit, condition));
  return add(aig, flipped, resize([], bits.length), condition).sum;
}

export function lessThan(aig: Aig, a: Bits, b: Bits, signed: boolean): Literal {
  return a.reduce((less, bit, at) => {
    const [small, large] = signed && at === a.length - 1 ? [bit, b[at]! ^ 1] : [bit ^ 1, b[at]!];
    return aig.or(aig.and(small, large), aig.and(less, aig.or(small, large)));
  }, LOW);
}

export function multiply(aig: Aig, a: Bits, b: Bits, checkpoint: Checkpoint): Literal[] {
  let product = resize([], a.length);
  b.forEach((factor, shift) => {
    if (factor === LOW) return;
    const row = a.slice(0, a.length - shift).map((bit) => aig.and(bit, factor));
    product = [...product.slice(0, shift), ...add(aig, product.slice(shift), row).sum];
    checkpoint();
  });
  return product;
}

/** Restoring division of unsigned words. */
export function divide(aig: Aig, a: Bits, b: Bits, checkpoint: Checkpoint): { quotient: Bits; remainder: Bits } {
  const quotient = [...a];
  let remainder: Bits = [];
  for (let at = a.length - 1; at >= 0; at--) {
    remainder = [a[at]!, ...remainder];
    const { sum, carries } = add(aig, remainder, invert(b.slice(0, remainder.length)), HIGH);
    quotient[at] = aig.and(carries.at(-1)!, aig.all('or', b.slice(remainder.length)) ^ 1);
    remainder = select(aig, quotient[at]!, sum, remainder);
    checkpoint();
  }
  return { quotient, remainder };
}

/** To the right for the direction 1, and to the left for -1. */
export function shift(aig: Aig, bits: Bits, distance: Bits, direction: 1 | -1, fill: Literal = LOW): Literal[] {
  const stages = Math.ceil(Math.log2(bits.length || 1));
  const shifted = distance
    .slice(0, stages)
    .reduce<Bits>(
      (word, bit, stage) => word.map((own, at) => aig.mux(bit, word[at + direction * 2 ** stage] ?? fill, own)),
      bits,
    );
  const tooFar = aig.all('or', distance.slice(stages));
  return shifted.map((bit) => aig.mux(tooFar, fill, bit));
}
