import { LOW } from './aig.ts';
import { buildFormula, type Cell, type FlipFlopCell, type Library } from './library.ts';
import {
  type Definition,
  hasAsyncReset,
  type Label,
  type Network,
  networkOf,
  type Port,
  type Shell,
  type Signal,
} from './network.ts';

export interface Instance {
  readonly cell: Cell;
  /** The nets on the cell's input pins. */
  readonly inputs: readonly Signal[];
  readonly output: Signal;
}

/** The cell of one of the shell's flops, whose `output` is the net on the cell's output. */
export interface FlipFlop {
  readonly cell: FlipFlopCell;
  /** The netlist's clock, or a gated one: a net that is 1 while the clock is, and stays 1 in a cycle with no transfer. */
  readonly clock: Signal;
  readonly inputs: readonly Signal[];
  readonly inverted: Signal | undefined;
}

/** An instance of a module or an element. Its ports have the names of its type's, and the nets of the netlist around it. */
export interface Box {
  readonly name: string;
  readonly type: string;
  /** Undefined for an element, which is a black box. It shares the clock and the reset around it, if it has them. */
  readonly module: Netlist | undefined;
  readonly inputs: readonly Port[];
  readonly outputs: readonly Port[];
}

/**
 * Cells and nets. Nets are numbered from 0. No net is two ports: where an output repeats an input, a memory's
 * data or another output, a buffer or a JOINT stands between them.
 */
export interface Netlist {
  /** A flop's `next` is the net on its data pin, which is its next value only if the cell is a plain D flip-flop. */
  readonly shell: Shell;
  readonly library: Library;
  readonly netCount: number;
  /** The net of the clock input, where the shell is clocked. */
  readonly clock: Signal | undefined;
  readonly instances: readonly Instance[];
  /** One for each of the shell's flops. */
  readonly flipFlops: readonly FlipFlop[];
  readonly boxes: readonly Box[];
  readonly labels: ReadonlyMap<Signal, Label>;
}

export const cellsOf = ({ instances }: Netlist): Instance[] => instances.filter(({ cell }) => !cell.isJoint);

/** Rounded, so that a sum of decimals prints as one. */
export function areaOf(instances: readonly { readonly cell: { readonly area: number } }[]): number {
  return Number(instances.reduce((sum, { cell }) => sum + cell.area, 0).toPrecision(12));
}

const complementOf = (net: Signal): Definition => ({ inputs: [net], build: (_, [literal]) => literal! ^ 1 });

/**
 * The logic of a netlist that has no boxes, from the functions of its cells and flip-flops, in the half of the cycle
 * in which the clock is low.
 */
export function netlistAsNetwork({ shell, instances, flipFlops, clock, netCount }: Netlist): Network {
  const definitions = instances.map(({ cell, inputs, output }): [Signal, Definition] => [
    output,
    { inputs, build: (aig, literals) => buildFormula(cell.formula, aig, literals) },
  ]);
  if (clock !== undefined) definitions.push([clock, { inputs: [], build: () => LOW }]);
  const flops = shell.flops.map((flop, index) => {
    const { cell, inputs, inverted, clock: edge } = flipFlops[index]!;
    if (inverted !== undefined) definitions.push([inverted, complementOf(flop.output)]);
    const reset = hasAsyncReset(shell, flop) ? shell.reset : undefined;
    const build: Definition['build'] = (aig, pins) => {
      const [state, idle, line] = pins.slice(inputs.length);
      const clocked = aig.mux(idle!, state!, buildFormula(cell.next, aig, pins));
      const [clear, preset] = [cell.clear, cell.preset].map((when) => (when ? buildFormula(when, aig, pins) : LOW));
      const [toZero, toOne] = cell.generic && flop.initial ? [preset!, clear!] : [clear!, preset!];
      // A Network leaves the reset to its shell. So pins that act just as the shell says drop out, and any others show.
      const active = reset ? line! ^ +!!reset.activeLow : LOW;
      const isRight = toZero === (flop.initial ? LOW : active) && toOne === (flop.initial ? active : LOW);
      return clocked ^ +!isRight ^ +!!flop.complemented;
    };
    definitions.push([
      netCount + index,
      { inputs: [...inputs, flop.output, edge, ...(reset ? [reset.signal] : [])], build },
    ]);
    if (!flop.complemented) return { ...flop, next: netCount + index };
    const bit = netCount + flipFlops.length + index;
    definitions.push([flop.output, complementOf(bit)]);
    return { ...flop, output: bit, next: netCount + index, initial: !flop.initial, complemented: false };
  });
  return networkOf({ ...shell, flops }, definitions);
}
