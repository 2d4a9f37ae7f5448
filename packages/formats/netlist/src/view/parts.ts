import { flatBitName, type Shape } from '@decksmith/ir';
import type { Box, Cell, FlipFlopCell, Flop, Library, Memory, Netlist, Origin, Signal } from '@decksmith/logic';

export interface Pin extends Origin {
  readonly direction: 'input' | 'output';
}

/** A pin of a part, or a port of a module, with its nets: rightmost first, and none if it is left open. */
export interface Connection extends Pin {
  readonly bits: readonly Signal[];
}

/** What a part is an instance of. No two types of a design have the same name. */
export type PartType = { readonly name: string; readonly pins: readonly Pin[] } & (
  | { readonly kind: 'cell'; readonly cell: Cell }
  | { readonly kind: 'flip-flop'; readonly cell: FlipFlopCell }
  | { readonly kind: 'memory'; readonly memory: Memory }
  | { readonly kind: 'module'; readonly module: Netlist }
  | { readonly kind: 'element' }
);

/** Anything that is placed in a module. */
export interface Part {
  readonly name: string;
  readonly type: PartType;
  /** For each pin of the type. */
  readonly nets: readonly (readonly Signal[])[];
  /** What a flip-flop holds. Its signals are the nets of its own module. */
  readonly flop?: Flop;
}

/** The value of a tie that the library lacks. A format that has constants writes one in its place. */
export function constantOf(type: PartType, { cells }: Library): boolean | undefined {
  if (type.kind !== 'cell' || type.cell.formula.op !== 'const') return undefined;
  return cells.some(({ name }) => name === type.cell.name) ? undefined : type.cell.formula.value;
}

/** Whether a part's parameter INIT is the value of its reset, as well as its starting value. */
export const resetsToInit = (type: PartType): boolean =>
  type.kind === 'flip-flop' && !!type.cell.generic && !!type.cell.clear;

/** The parameter INIT of a flip-flop, unless its starting value is open. */
export function initOf({ type, flop }: Part): boolean | undefined {
  return flop?.uninitialized && !resetsToInit(type) ? undefined : flop?.initial;
}

/** One bit of a pin. */
export interface PinBit {
  readonly pin: Pin;
  readonly offset: number;
  readonly net: Signal;
}

/** A part's connected pins, bit by bit and leftmost first. */
export function pinBits({ type, nets }: Pick<Part, 'type' | 'nets'>): PinBit[] {
  const bits: PinBit[] = [];
  type.pins.forEach((pin, index) => {
    for (let offset = nets[index]!.length - 1; offset >= 0; offset--)
      bits.push({ pin, offset, net: nets[index]![offset]! });
  });
  return bits;
}

export const pinBitName = ({ pin, offset }: Pick<PinBit, 'pin' | 'offset'>): string => flatBitName(pin, offset);

/** A flip-flop has its clock first and its inverted output last. */
export function cellPins(cell: Cell | FlipFlopCell): Pin[] {
  const [inputs, outputs] =
    'clock' in cell
      ? [[cell.clock, ...cell.inputs], cell.inverted === undefined ? [cell.output] : [cell.output, cell.inverted]]
      : [cell.inputs, [cell.output]];
  return [
    ...inputs.map((name): Pin => ({ name, shape: [], direction: 'input' })),
    ...outputs.map((name): Pin => ({ name, shape: [], direction: 'output' })),
  ];
}

export function memoryPins({ read, readPorts, writePorts, span }: Memory, clock: Signal): Connection[] {
  const pin = (name: string, bits: readonly Signal[], direction: Pin['direction'] = 'input'): Connection => {
    const shape: Shape = bits.length > 1 ? [{ left: bits.length - 1, right: 0 }] : [];
    return { name, shape, span, direction, bits };
  };
  return [
    pin('clk', [clock]),
    pin('read', [read]),
    ...readPorts.flatMap(({ address, data }, port) => [
      pin(`read_address${port}`, address),
      pin(`read_data${port}`, data, 'output'),
    ]),
    ...writePorts.flatMap(({ enable, address, data }, port) => [
      pin(`write${port}`, [enable]),
      pin(`write_address${port}`, address),
      pin(`write_data${port}`, data),
    ]),
  ];
}

/** The pins of a box or the ports of a shell, without a clock or a reset. */
export function dataPins({ inputs, outputs }: Pick<Box, 'inputs' | 'outputs'>): Connection[] {
  return [
    ...inputs.map((port): Connection => ({ ...port, direction: 'input' })),
    ...outputs.map((port): Connection => ({ ...port, direction: 'output' })),
  ];
}
