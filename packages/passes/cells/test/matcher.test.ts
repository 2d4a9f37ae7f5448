import { foldFormula } from '@decksmith/logic';
import { Random } from '@decksmith/source';
import { allPoints, tableAlgebra, variableTable, wordsOf } from '../../../core/sat/test/graphs.ts';
import { Matcher } from '../src/matching/matcher.ts';

const pinOf = (pin) => ({ op: 'pin', pin });
const cellOf = (name, area, inputs, formula) => ({ name, area, inputs: [...'abcdefgh'].slice(0, inputs), formula });
const NAND = cellOf('nand', 100, 2, { op: 'not', operand: { op: 'and', operands: [0, 1].map(pinOf) } });

/** It reads each pin once, and so depends on them all. */
function randomFormula(pins, ops, random) {
  const cut = 1 + random.below(Math.max(1, pins.length - 1));
  const parts = () => [pins.slice(0, cut), pins.slice(cut)].map((part) => randomFormula(part, ops, random));
  const formula = pins.length > 1 ? { op: random.pick(ops), operands: parts() } : pinOf(pins[0]);
  return random.chance(0.3) ? { op: 'not', operand: formula } : formula;
}

/** The table of a cell that has these literals on its pins. */
function wired({ formula }, literals, variables) {
  const tableOf = (literal) => variableTable(literal >> 1, variables) ^ (literal & 1 ? allPoints(variables) : 0n);
  return foldFormula(
    formula,
    tableAlgebra(variables, (pin) => tableOf(literals[pin])),
  );
}

const order = (count, random) => random.shuffled([...Array(count).keys()]);

/** Asks for a cell's function in some orders and polarities. Every match must be right. Returns the least areas. */
function areasFor(cell, others, random) {
  const inputs = cell.inputs.length;
  return [false, true].flatMap((keepsLarger) => {
    const matcher = new Matcher({ cells: [NAND, ...others, cell, { ...cell, area: 0, dontUse: true }] }, keepsLarger);
    return Array.from({ length: 6 }, () => {
      const table = wired(
        cell,
        order(inputs, random).map((variable) => 2 * variable + random.below(2)),
        inputs,
      );
      const matches = matcher.matchesOf(matcher.functions.idOf([...wordsOf(table, inputs)], inputs));
      for (const { kind, area, pins, needs } of matches) {
        expect(wired(matcher.cells[kind], pins, inputs)).toBe(table);
        expect([area > 0, needs]).toEqual([true, pins.reduce((mask, pin) => mask | (1 << pin), 0)]);
      }
      return matches[0]?.area ?? Infinity;
    });
  });
}

describe.each([2, 3, 4, 5, 6, 7, 8])('a random cell of %i inputs', (inputs) => {
  const trials = (ops) => {
    const random = new Random(inputs);
    const any = (count, area) => cellOf(`g${area}`, area, count, randomFormula(order(count, random), ops, random));
    return [1, 2, 3, 4].flatMap(() =>
      areasFor(any(inputs, 5), [any(inputs, 7), any(Math.min(8, inputs + 1), 3)], random),
    );
  };

  test('made of AND and OR is always found', () => {
    expect(Math.max(...trials(['and', 'or']))).toBeLessThanOrEqual(5);
  });

  // An XOR hides the counts of ones that guide the search, which may then give up.
  test('with XORs too is never matched wrongly', () => {
    expect(Math.min(...trials(['and', 'or', 'xor']))).toBeLessThanOrEqual(5);
  });
});

const mux = (select, low, high) => ({
  op: 'or',
  operands: [
    { op: 'and', operands: [{ op: 'not', operand: pinOf(select) }, low] },
    { op: 'and', operands: [pinOf(select), high] },
  ],
});

test.each([
  ['a multiplexer of four', 6, mux(5, mux(4, pinOf(0), pinOf(1)), mux(4, pinOf(2), pinOf(3)))],
  ['a majority gate', 3, mux(0, ...['and', 'or'].map((op) => ({ op, operands: [1, 2].map(pinOf) })))],
  ['an XOR of four', 4, { op: 'xor', operands: [0, 1, 2, 3].map(pinOf) }],
])('%s is always found', (name, inputs, formula) => {
  expect(new Set(areasFor(cellOf(name, 5, inputs, formula), [], new Random(1)))).toEqual(new Set([5]));
});
