/**
 * Boolean matching by table. Every function that a cell can compute, with its inputs in any order and any of them
 * complemented, is listed in advance, so that matching a cut is one look-up of its truth table.
 */
import {
  type Cell,
  dependsOn,
  flipVariable,
  foldFormula,
  type Library,
  swapVariables,
  TRUTH_VARIABLES,
  variableTruth,
} from '@decksmith/logic';
import { fail } from '@decksmith/source';

export interface Match {
  /** Undefined where the function is the cut's one leaf, so that a wire is enough. */
  readonly cell: Cell | undefined;
  readonly area: number;
  /** The leaf on each of the cell's pins. */
  readonly leafOfPin: readonly number[];
  /** A bit for each leaf that is needed in its complemented form. */
  readonly complemented: number;
}

function truthOf(cell: Cell): Int32Array {
  const half = (word: 0 | 1): number =>
    foldFormula<number>(cell.formula, {
      pin: (pin) => variableTruth(pin)[word],
      constant: (value) => -Number(value),
      not: (operand) => ~operand,
      gate: (op, operands) => operands.reduce((a, b) => (op === 'and' ? a & b : op === 'or' ? a | b : a ^ b)),
    });
  return Int32Array.of(half(0), half(1));
}

/** For a library with no cell that ties a net low or high. ABC gives its own these names. */
const tie = (value: boolean): Cell => ({
  name: `_const${+value}_`,
  spelling: `_const${+value}_`,
  area: 0,
  inputs: [],
  timing: [],
  output: 'z',
  formula: { op: 'const', value },
});

export class MatchTable {
  readonly inverter: Cell;
  readonly buffer: Cell | undefined;
  /** The cells for 0 and for 1. */
  readonly ties: readonly [Cell, Cell];
  /** The most inputs that a usable cell has. */
  readonly cutSize: number;
  /** The area of the smallest gate, as a guess at what a node costs. */
  readonly unitArea: number;
  /** The matches of each function, smallest first. Entries e and e ^ 1 are complements; 0 and 1 have no matches. */
  readonly entries: Match[][] = [[], []];
  /** The entry of each function that is 0 where all its leaves are, by the high and the low word of its table. */
  private readonly index = new Map<number, Map<number, number>>();

  constructor(library: Library) {
    const usable = library.cells
      .filter(({ inputs }) => inputs.length <= TRUTH_VARIABLES)
      .map((cell) => ({ cell, truth: truthOf(cell) }))
      .filter(({ cell, truth }) => cell.inputs.every((_, pin) => dependsOn(truth, 0, pin)))
      .sort((a, b) => a.cell.area - b.cell.area);
    const smallest = (inputs: number, word: number): Cell | undefined =>
      usable.find(({ cell, truth }) => cell.inputs.length === inputs && truth[0] === word)?.cell;
    const gates = usable.filter(({ cell }) => cell.inputs.length > 1);
    for (const { cell, truth } of gates) this.addCell(cell, truth);

    const [a, b] = [variableTruth(0)[0], variableTruth(1)[0]];
    this.add(a, a, { cell: undefined, area: 0, leafOfPin: [0], complemented: 0 });
    this.add(~a, ~a, { cell: undefined, area: 0, leafOfPin: [0], complemented: 1 });
    const inverter = smallest(1, ~a);
    const hasAnd = this.entryOf(a & b, a & b) > 1;
    if (!inverter || !hasAnd) {
      fail(
        'incomplete-library',
        library.span,
        `the library has no ${inverter ? 'AND, OR, NAND or NOR of two inputs' : 'inverter'}`,
        {
          hint: 'mapping needs an inverter and one such gate',
        },
      );
    }
    this.inverter = inverter;
    this.buffer = smallest(1, a);
    this.ties = [smallest(0, 0) ?? tie(false), smallest(0, -1) ?? tie(true)];
    this.cutSize = gates.reduce((most, { cell }) => Math.max(most, cell.inputs.length), 2);
    this.unitArea = gates[0]!.cell.area;
  }

  entryOf(low: number, high: number): number {
    const phase = low & 1;
    return (this.index.get(high ^ -phase)?.get(low ^ -phase) ?? 0) ^ phase;
  }

  leastArea(entry: number): number {
    const matches = this.entries[entry]!;
    return matches.length > 0 ? matches[0]!.area : Infinity;
  }

  /** Orders that a symmetry of the cell makes alike are visited once. */
  private addCell(cell: Cell, truth: Int32Array): void {
    const count = cell.inputs.length;
    const orders = new Map([[truth.join(), { truth, leafOfPin: cell.inputs.map((_, pin) => pin) }]]);
    for (const order of orders.values()) {
      for (let leaf = 0; leaf + 1 < count; leaf++) {
        const swapped = order.truth.slice();
        swapVariables(swapped, 0, leaf, leaf + 1);
        if (orders.has(swapped.join())) continue;
        const leafOfPin = order.leafOfPin.map((old) => (old === leaf ? leaf + 1 : old === leaf + 1 ? leaf : old));
        orders.set(swapped.join(), { truth: swapped, leafOfPin });
      }
      const flipped = order.truth.slice();
      // In Gray code order, so that each step flips one leaf.
      for (let step = 0; step < 1 << count; step++) {
        if (step > 0) flipVariable(flipped, 0, 31 - Math.clz32(step & -step));
        this.add(flipped[0]!, flipped[1]!, {
          cell,
          area: cell.area,
          leafOfPin: order.leafOfPin,
          complemented: step ^ (step >> 1),
        });
      }
    }
  }

  /** Cells come smallest first, so the first with a given need for complements is the best. */
  private add(low: number, high: number, match: Match): void {
    const phase = low & 1;
    let row = this.index.get(high ^ -phase);
    if (!row) this.index.set(high ^ -phase, (row = new Map<number, number>()));
    let entry = row.get(low ^ -phase);
    if (!entry) row.set(low ^ -phase, (entry = this.entries.push([], []) - 2));
    const matches = this.entries[entry ^ phase]!;
    if (matches.every(({ complemented }) => complemented !== match.complemented)) matches.push(match);
  }
}
