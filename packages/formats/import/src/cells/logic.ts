/** Yosys's single-bit gates, and its word-level cells whose pins have widths that follow from each other. */
import { type Aig, type Literal, LOW } from '@decksmith/logic';
import { digitAt } from '../digits.ts';
import { choose, GATES } from '../gates.ts';
import { add, type Bits, equals, numberBits, select } from './arithmetic.ts';
import type { Instance } from './instance.ts';
import type { Placer } from './operators.ts';

/** @param pins One letter for each input. */
const gate =
  (pins: string, compute: (aig: Aig, ...inputs: Literal[]) => Literal): Placer =>
  (cell) =>
    cell.output('Y', [compute(cell.aig, ...Array.from(pins, (pin) => cell.bit(pin)))]);

const wideMux = (data: string, selects: string): Placer =>
  gate(data + selects, (aig, ...pins) => choose(aig, pins.slice(data.length), pins.slice(0, data.length)));

function placePriorityMux(cell: Instance): void {
  const { aig } = cell;
  const [fallback, selects] = [cell.input('A'), cell.input('S')];
  const cases = cell.input('B', fallback.length * selects.length);
  const none = aig.all('or', selects) ^ 1;
  const chosen = (bit: Literal, at: number): Literal =>
    aig.all('or', [
      aig.and(none, bit),
      ...selects.map((line, index) => aig.and(line, cases[index * fallback.length + at]!)),
    ]);
  cell.output('Y', fallback.map(chosen));
}

function placeBinaryMux(cell: Instance): void {
  const [selects, width] = [cell.input('S'), cell.input('Y').length];
  const words = cell.input('A', width * 2 ** selects.length);
  const column = (at: number): Bits =>
    Array.from({ length: words.length / width }, (_, row) => words[row * width + at]!);
  cell.output(
    'Y',
    Array.from({ length: width }, (_, at) => choose(cell.aig, selects, column(at))),
  );
}

function placeDemux(cell: Instance): void {
  const { aig } = cell;
  const [selects, word] = [cell.input('S'), cell.input('A')];
  const lines = cell.input('Y', word.length * 2 ** selects.length).map((_, at) => {
    const isChosen = equals(aig, selects, numberBits(Math.floor(at / word.length), selects.length));
    return aig.and(isChosen, word[at % word.length]!);
  });
  cell.output('Y', lines);
}

function placeLut(cell: Instance): void {
  const [inputs, table] = [cell.input('A'), cell.digits('LUT')];
  cell.circuit.reserve(3 * 2 ** inputs.length, cell.span);
  const rows = Array.from({ length: 2 ** inputs.length }, (_, row) => +!!digitAt(table, row));
  cell.output('Y', [choose(cell.aig, inputs, rows)]);
}

/** The table has two bits for each input of each product: whether it must be 0, and whether it must be 1. */
function placeSop(cell: Instance): void {
  const { aig } = cell;
  const [inputs, table, depth] = [cell.input('A'), cell.digits('TABLE'), cell.number('DEPTH')];
  cell.circuit.reserve(depth * (inputs.length + 1), cell.span);
  const literals = inputs.flatMap((bit) => [bit ^ 1, bit]);
  const products = Array.from({ length: depth }, (_, row) =>
    aig.all(
      'and',
      literals.filter((_literal, at) => digitAt(table, row * literals.length + at)),
    ),
  );
  cell.output('Y', [aig.all('or', products)]);
}

function placeFullAdders(cell: Instance): void {
  const a = cell.input('A');
  const [b, c] = [cell.input('B', a.length), cell.input('C', a.length)];
  const adders = a.map((bit, at) => add(cell.aig, [bit], [b[at]!], c[at]));
  cell.output(
    'Y',
    adders.flatMap(({ sum }) => sum),
  );
  cell.output(
    'X',
    adders.flatMap(({ carries }) => carries),
  );
}

function placeCarryChain(cell: Instance): void {
  const propagates = cell.input('P');
  const generates = cell.input('G', propagates.length);
  let carry = cell.bit('CI');
  cell.output(
    'CO',
    propagates.map((bit, at) => (carry = cell.aig.or(generates[at]!, cell.aig.and(bit, carry)))),
  );
}

function placeSlice(cell: Instance): void {
  const [word, offset, width] = [cell.input('A'), cell.number('OFFSET'), cell.input('Y').length];
  cell.output(
    'Y',
    Array.from({ length: width }, (_, at) => word[offset + at] ?? LOW),
  );
}

export const LOGIC: Readonly<Record<`$${string}`, Placer>> = {
  ...Object.fromEntries(
    Array.from(GATES, ([name, [op, inverted]]) => [
      `$_${name.toUpperCase()}_`,
      gate('AB', (aig, a, b) => aig[op](a, b) ^ inverted),
    ]),
  ),
  $_BUF_: gate('A', (_, a) => a),
  $_NOT_: gate('A', (_, a) => a ^ 1),
  $_ANDNOT_: gate('AB', (aig, a, b) => aig.and(a, b ^ 1)),
  $_ORNOT_: gate('AB', (aig, a, b) => aig.or(a, b ^ 1)),
  $_AOI3_: gate('ABC', (aig, a, b, c) => aig.or(aig.and(a, b), c) ^ 1),
  $_OAI3_: gate('ABC', (aig, a, b, c) => aig.and(aig.or(a, b), c) ^ 1),
  $_AOI4_: gate('ABCD', (aig, a, b, c, d) => aig.or(aig.and(a, b), aig.and(c, d)) ^ 1),
  $_OAI4_: gate('ABCD', (aig, a, b, c, d) => aig.and(aig.or(a, b), aig.or(c, d)) ^ 1),
  $_NMUX_: gate('ABS', (aig, a, b, s) => aig.mux(s, b, a) ^ 1),
  $_MUX_: wideMux('AB', 'S'),
  $_MUX4_: wideMux('ABCD', 'ST'),
  $_MUX8_: wideMux('ABCDEFGH', 'STU'),
  $_MUX16_: wideMux('ABCDEFGHIJKLMNOP', 'STUV'),
  $mux: (cell) => {
    const a = cell.input('A');
    cell.output('Y', select(cell.aig, cell.bit('S'), cell.input('B', a.length), a));
  },
  $pmux: placePriorityMux,
  $bmux: placeBinaryMux,
  $demux: placeDemux,
  $lut: placeLut,
  $sop: placeSop,
  $fa: placeFullAdders,
  $lcu: placeCarryChain,
  $slice: placeSlice,
  $concat: (cell) => cell.output('Y', [...cell.input('A'), ...cell.input('B')]),
};
