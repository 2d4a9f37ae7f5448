import type { NameTable } from '@decksmith/ir';
import { type Cell, evaluateFormula, foldFormula, type Formula, type Library } from '@decksmith/logic';

export function gateLine(cell: Cell, inputs: readonly string[], output: string): string {
  const pins = cell.inputs.map((pin, index) => `${pin}=${inputs[index]!}`);
  return ['.gate', cell.spelling, ...pins, `${cell.output}=${output}`].join(' ');
}

/** A net, perhaps in complement, or a constant. */
export type Value = { readonly net: string; readonly isInverted: boolean } | boolean;

export const valueOf = (net: string): Value => ({ net, isInverted: false });

const not = (value: Value): Value =>
  typeof value === 'boolean' ? !value : { ...value, isInverted: !value.isInverted };

/** The truth tables of AND, NAND, NOR and OR, and the inversions that make each an AND. */
const AND_GATES = new Map([
  [0b1000, { invertsInputs: false, invertsOutput: false }],
  [0b0111, { invertsInputs: false, invertsOutput: true }],
  [0b0001, { invertsInputs: true, invertsOutput: false }],
  [0b1110, { invertsInputs: true, invertsOutput: true }],
]);
const INVERTER = 0b0101;

const truthOf = ({ formula }: Cell): number => evaluateFormula(formula, (pin) => (pin ? 0b1100 : 0b1010)) & 0b1111;

/** Spells small functions with the two gates that every usable library has. Constants cost nothing until they need a net. */
export class GateBuilder {
  readonly lines: string[] = [];
  /** What the next nets are named after. */
  stem = '';
  private readonly inverses = new Map<string, string>();
  private zero: Value | undefined;
  private readonly inverter: Cell;
  private readonly gate: Cell;

  /** @param anyNet A net from which to make a constant, since a library need not have ties. */
  constructor(
    library: Library,
    private readonly taken: NameTable,
    private readonly anyNet: string,
  ) {
    const cells = library.cells.filter(({ dontUse }) => !dontUse).sort((a, b) => a.area - b.area);
    this.inverter = cells.find((cell) => cell.inputs.length === 1 && truthOf(cell) === INVERTER)!;
    this.gate = cells.find((cell) => cell.inputs.length === 2 && AND_GATES.has(truthOf(cell)))!;
  }

  build(formula: Formula, pins: readonly Value[]): Value {
    const gates = {
      and: (a: Value, b: Value) => this.and(a, b),
      or: (a: Value, b: Value) => not(this.and(not(a), not(b))),
      xor: (a: Value, b: Value) => this.mux(a, not(b), b),
    };
    return foldFormula<Value>(formula, {
      pin: (pin) => pins[pin]!,
      constant: (value) => value,
      not,
      gate: (op, operands) => operands.reduce(gates[op]),
    });
  }

  mux(condition: Value, then: Value, otherwise: Value): Value {
    return not(this.and(not(this.and(condition, then)), not(this.and(not(condition), otherwise))));
  }

  net(value: Value): string {
    if (typeof value === 'boolean') {
      this.zero ??= this.and(valueOf(this.anyNet), not(valueOf(this.anyNet)));
      return this.net(value ? not(this.zero) : this.zero);
    }
    if (!value.isInverted) return value.net;
    if (!this.inverses.has(value.net)) this.inverses.set(value.net, this.place(this.inverter, [value.net]));
    return this.inverses.get(value.net)!;
  }

  /** Drives a net that has its name already. */
  invert(input: string, output: string): void {
    this.lines.push(gateLine(this.inverter, [input], output));
    this.inverses.set(input, output);
  }

  private and(a: Value, b: Value): Value {
    if (typeof a === 'boolean') return a && b;
    if (typeof b === 'boolean') return b && a;
    const { invertsInputs, invertsOutput } = AND_GATES.get(truthOf(this.gate))!;
    const inputs = [a, b].map((value) => this.net(invertsInputs ? not(value) : value));
    return { net: this.place(this.gate, inputs), isInverted: invertsOutput };
  }

  private place(cell: Cell, inputs: readonly string[]): string {
    const output = this.taken.numbered(`${this.stem}_n`);
    this.lines.push(gateLine(cell, inputs, output));
    return output;
  }
}
