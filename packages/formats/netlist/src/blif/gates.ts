import { NameTable } from '@decksmith/ir';
import { type Cell, evaluateFormula, foldFormula, type Formula, type Library } from '@decksmith/logic';
import { UsageError } from '@decksmith/source';

export function gateLine(cell: Cell, inputs: readonly string[], output: string): string {
  const pins = cell.inputs.reduce((text, pin, index) => `${text} ${pin}=${inputs[index]!}`, '');
  return `.gate ${cell.spelling}${pins} ${cell.output}=${output}`;
}

/** A net, perhaps in complement, or a constant. */
export type Value = { readonly net: string; readonly isInverted: boolean } | boolean;

export const valueOf = (net: string): Value => ({ net, isInverted: false });

const not = (value: Value): Value =>
  typeof value === 'boolean' ? !value : { ...value, isInverted: !value.isInverted };

const negated = (value: Value, isNegated: boolean): Value => (isNegated ? not(value) : value);

/** A cell with each of its pins on one of two operands, and the truth table of that. */
interface Wiring {
  readonly cell: Cell;
  /** Bit `pin` tells which operand a pin is on. */
  readonly operands: number;
  readonly truth: number;
}

const INVERTER = 0b0101;
const MOST_PINS = 8;

/** The row of a truth table that differs from the other three, which makes it an AND but for complements; else -1. */
const oddRow = (truth: number): number => [1, 2, 4, 8].findIndex((row) => truth === row || truth === 15 - row);

function smallestWiring({ cells }: Library, fits: (truth: number) => boolean): Wiring {
  const usable = cells.filter(({ dontUse, inputs }) => !dontUse && inputs.length <= MOST_PINS);
  for (const cell of usable.sort((a, b) => a.area - b.area || a.inputs.length - b.inputs.length)) {
    for (let operands = 0; operands < 2 ** cell.inputs.length; operands++) {
      const truth = evaluateFormula(cell.formula, (pin) => ((operands >> pin) & 1 ? 0b1100 : 0b1010)) & 0b1111;
      if (fits(truth)) return { cell, operands, truth };
    }
  }
  throw new UsageError(
    'BLIF needs an inverter and an AND, OR, NAND or NOR to spell out this netlist',
    'add them to the library, or write Verilog',
  );
}

/** Spells small functions with an inverter and one gate. Constants cost nothing until they need a net. */
export class GateBuilder {
  readonly lines: string[] = [];
  /** What the next nets are named after. */
  stem = '';
  private readonly inverses = new Map<string, string>();
  private taken: NameTable | undefined;
  private zero: Value | undefined;
  private inverter: Wiring | undefined;
  private gate: Wiring | undefined;

  /** @param anyNet A net from which to make a constant, since a library need not have ties. */
  constructor(
    private readonly library: Library,
    private readonly names: readonly string[],
    private readonly anyNet: string,
  ) {}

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
    if (!this.inverses.has(value.net)) this.invert(value.net, this.newNet());
    return this.inverses.get(value.net)!;
  }

  /** Drives a net that has its name already. */
  invert(input: string, output: string): void {
    this.inverter ??= smallestWiring(this.library, (truth) => truth === INVERTER);
    this.place(this.inverter, [input], output);
    this.inverses.set(input, output);
  }

  private and(a: Value, b: Value): Value {
    if (typeof a === 'boolean') return a && b;
    if (typeof b === 'boolean') return b && a;
    this.gate ??= smallestWiring(this.library, (truth) => oddRow(truth) >= 0);
    const row = oddRow(this.gate.truth);
    const inputs = [a, b].map((value, operand) => this.net(negated(value, !((row >> operand) & 1))));
    const net = this.newNet();
    this.place(this.gate, inputs, net);
    return { net, isInverted: this.gate.truth !== 1 << row };
  }

  private newNet(): string {
    this.taken ??= new NameTable(this.names);
    return this.taken.numbered(`${this.stem}_n`);
  }

  private place({ cell, operands }: Wiring, nets: readonly string[], output: string): void {
    const inputs = cell.inputs.map((_, pin) => nets[(operands >> pin) & 1]!);
    this.lines.push(gateLine(cell, inputs, output));
  }
}
