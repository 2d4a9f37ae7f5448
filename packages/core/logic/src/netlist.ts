import { type Cell, foldFormula, type Library } from './library.ts';
import { type Definition, type Label, type Network, networkOf, type Shell, type Signal } from './network.ts';

export interface Instance {
  readonly cell: Cell;
  /** The nets on the cell's input pins. */
  readonly inputs: readonly Signal[];
  readonly output: Signal;
}

/**
 * Cells and nets. Nets are numbered from 0. No net is two ports: where an output repeats an input, a memory's
 * data or another output, a buffer stands between them.
 */
export interface Netlist {
  readonly shell: Shell;
  readonly library: Library;
  readonly netCount: number;
  readonly instances: readonly Instance[];
  readonly labels: ReadonlyMap<Signal, Label>;
}

/** Without flip-flops and memories. Rounded, so that a sum of decimals prints as one. */
export function areaOf({ instances }: Netlist): number {
  return Number(instances.reduce((sum, { cell }) => sum + cell.area, 0).toPrecision(12));
}

export function netlistAsNetwork({ shell, instances }: Netlist): Network {
  const definitions = instances.map(({ cell, inputs, output }): [Signal, Definition] => [
    output,
    {
      inputs,
      build: (aig, literals) =>
        foldFormula(cell.formula, {
          pin: (pin) => literals[pin]!,
          constant: (value) => +value,
          not: (operand) => operand ^ 1,
          gate: (op, operands) => aig.all(op, operands),
        }),
    },
  ]);
  return networkOf(shell, definitions);
}
