/** Yosys's word-level operators. Operands are extended as in Verilog, with their signs only if all of them are signed. */
import { type Aig, HIGH, type Literal, LOW } from '@decksmith/logic';
import { checkWidth } from '../circuit.ts';
import {
  add,
  type Bits,
  divide,
  equals,
  invert,
  lessThan,
  multiply,
  negateIf,
  resize,
  select,
  shift,
  subtract,
} from './arithmetic.ts';
import type { Instance } from './instance.ts';

export type Placer = (instance: Instance) => void;

interface Operand {
  readonly bits: Bits;
  readonly signed: boolean;
}

function operand(cell: Instance, pin: 'A' | 'B'): Operand {
  const width = `${pin}_WIDTH`;
  const bits = cell.input(pin, cell.parameters.has(width) ? cell.number(width) : undefined);
  return { bits, signed: cell.number(`${pin}_SIGNED`, 0) > 0 };
}

/** An operator whose result is cut, or filled with zeros, to the width of Y. */
function operator(compute: (cell: Instance, width: number) => Bits): Placer {
  return (cell) => {
    const width = resultWidth(cell);
    cell.output('Y', resize(compute(cell, width), width));
  };
}

function resultWidth(cell: Instance): number {
  const width = cell.number('Y_WIDTH', cell.connection('Y')?.length ?? 0);
  checkWidth(width, `the result of ${cell.type}`, cell.span);
  return width;
}

/** Both operands at one width: the result's, or else the greatest of theirs and `least`. */
function operands(cell: Instance, width: { exactly: number } | { least: number }): [Bits, Bits, boolean] {
  const [a, b] = [operand(cell, 'A'), operand(cell, 'B')];
  const signed = a.signed && b.signed;
  const common = 'exactly' in width ? width.exactly : Math.max(width.least, a.bits.length, b.bits.length);
  return [resize(a.bits, common, signed), resize(b.bits, common, signed), signed];
}

const checkpoint = (cell: Instance) => (): void => cell.circuit.reserve(0, cell.span);
const any = (aig: Aig, bits: Bits): Literal => aig.all('or', bits);

const unary = (compute: (aig: Aig, a: Bits) => Bits): Placer =>
  operator((cell, width) => {
    const { bits, signed } = operand(cell, 'A');
    return compute(cell.aig, resize(bits, width, signed));
  });

const reduction = (gate: 'and' | 'or' | 'xor', inverted = 0): Placer =>
  operator((cell) => [cell.aig.all(gate, operand(cell, 'A').bits) ^ inverted]);

const binary = (compute: (aig: Aig, a: Bits, b: Bits, cell: Instance) => Bits): Placer =>
  operator((cell, width) => {
    const [a, b] = operands(cell, { exactly: width });
    return compute(cell.aig, a, b, cell);
  });

const bitwise = (gate: 'and' | 'or' | 'xor', inverted = 0): Placer =>
  binary((aig, a, b) => a.map((bit, at) => aig[gate](bit, b[at]!) ^ inverted));

const test = (compute: (aig: Aig, a: Bits, b: Bits, signed: boolean) => Literal): Placer =>
  operator((cell) => [compute(cell.aig, ...operands(cell, { least: 1 }))]);

const shifter = (compute: (aig: Aig, a: Operand, b: Operand) => Bits, extendsSign = true): Placer =>
  operator((cell, width) => {
    const { bits, signed } = operand(cell, 'A');
    const extended = resize(bits, Math.max(width, bits.length), signed && extendsSign);
    return compute(cell.aig, { bits: extended, signed }, operand(cell, 'B'));
  });

function shiftEitherWay(aig: Aig, { bits }: Operand, distance: Operand): Bits {
  const negative = distance.signed ? (distance.bits.at(-1) ?? LOW) : LOW;
  const right = shift(aig, bits, distance.bits, 1);
  if (negative === LOW) return right;
  return select(aig, negative, shift(aig, bits, negateIf(aig, HIGH, distance.bits), -1), right);
}

const division = (result: 'quotient' | 'remainder', floors = false): Placer =>
  operator((cell, width) => {
    const { aig } = cell;
    const [a, b, signed] = operands(cell, { least: Math.max(1, width) });
    checkWidth(a.length, `an operand of ${cell.type}`, cell.span);
    const [aSign, bSign] = signed ? [a.at(-1)!, b.at(-1)!] : [LOW, LOW];
    const { quotient, remainder } = divide(aig, negateIf(aig, aSign, a), negateIf(aig, bSign, b), checkpoint(cell));
    const negative = aig.xor(aSign, bSign);
    const roundedUp = floors ? aig.and(negative, any(aig, remainder)) : LOW;
    if (result === 'quotient') return subtract(aig, negateIf(aig, negative, quotient), resize([roundedUp], a.length));
    const correction = b.map((bit) => aig.and(bit, roundedUp));
    return add(aig, negateIf(aig, aSign, remainder), correction).sum;
  });

const power = operator((cell, width) => {
  const { aig } = cell;
  const [a, b] = [operand(cell, 'A'), operand(cell, 'B')];
  const exponent = b.bits.slice(0, b.bits.findLastIndex((bit) => bit !== LOW) + 1);
  cell.circuit.reserve(width * width * exponent.length, cell.span);
  const one = resize([HIGH], width);
  let [result, square] = [one, resize(a.bits, width, a.signed)];
  exponent.forEach((bit, at) => {
    if (at > 0) square = multiply(aig, square, square, checkpoint(cell));
    result = multiply(aig, result, select(aig, bit, square, one), checkpoint(cell));
  });
  if (!b.signed) return result;
  // A negative power is 0, except of 1 and -1.
  const isUnit = aig.or(equals(aig, a.bits, resize([HIGH], a.bits.length)), a.signed ? aig.all('and', a.bits) : LOW);
  return result.map((bit) => aig.and(bit, aig.or(isUnit, (b.bits.at(-1) ?? LOW) ^ 1)));
});

function placeAlu(cell: Instance): void {
  const { aig } = cell;
  const [a, given] = operands(cell, { exactly: resultWidth(cell) });
  const inverts = cell.bit('BI');
  const b = given.map((bit) => aig.xor(bit, inverts));
  const { sum, carries } = add(aig, a, b, cell.bit('CI'));
  cell.output('Y', sum);
  cell.output('CO', carries);
  cell.output(
    'X',
    a.map((bit, at) => aig.xor(bit, b[at]!)),
  );
}

export const OPERATORS: Readonly<Record<`$${string}`, Placer>> = {
  $pos: unary((_, a) => a),
  $buf: unary((_, a) => a),
  $not: unary((_, a) => invert(a)),
  $neg: unary((aig, a) => negateIf(aig, HIGH, a)),
  $reduce_and: reduction('and'),
  $reduce_or: reduction('or'),
  $reduce_bool: reduction('or'),
  $reduce_xor: reduction('xor'),
  $reduce_xnor: reduction('xor', 1),
  $logic_not: reduction('or', 1),
  $and: bitwise('and'),
  $or: bitwise('or'),
  $xor: bitwise('xor'),
  $xnor: bitwise('xor', 1),
  $add: binary((aig, a, b) => add(aig, a, b).sum),
  $sub: binary(subtract),
  $mul: binary((aig, a, b, cell) => multiply(aig, a, b, checkpoint(cell))),
  $div: division('quotient'),
  $mod: division('remainder'),
  $divfloor: division('quotient', true),
  $modfloor: division('remainder', true),
  $pow: power,
  $alu: placeAlu,
  $logic_and: test((aig, a, b) => aig.and(any(aig, a), any(aig, b))),
  $logic_or: test((aig, a, b) => aig.or(any(aig, a), any(aig, b))),
  $eq: test(equals),
  $eqx: test(equals),
  $ne: test((aig, a, b) => equals(aig, a, b) ^ 1),
  $nex: test((aig, a, b) => equals(aig, a, b) ^ 1),
  $lt: test(lessThan),
  $ge: test((aig, a, b, signed) => lessThan(aig, a, b, signed) ^ 1),
  $gt: test((aig, a, b, signed) => lessThan(aig, b, a, signed)),
  $le: test((aig, a, b, signed) => lessThan(aig, b, a, signed) ^ 1),
  $shl: shifter((aig, a, b) => shift(aig, a.bits, b.bits, -1)),
  $sshl: shifter((aig, a, b) => shift(aig, a.bits, b.bits, -1)),
  $shr: shifter((aig, a, b) => shift(aig, a.bits, b.bits, 1)),
  $sshr: shifter((aig, a, b) => shift(aig, a.bits, b.bits, 1, a.signed ? a.bits.at(-1) : LOW)),
  $shift: shifter(shiftEitherWay),
  $shiftx: shifter(shiftEitherWay, false),
};
