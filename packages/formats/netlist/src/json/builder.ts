import { NameTable, shapeWidth } from '@decksmith/ir';
import type { Pin } from '../view/parts.ts';
import type { Bit, CellParameters, JsonCell, JsonModule, JsonPort } from './text.ts';

type Words = Readonly<Record<string, readonly Bit[]>>;

/** Builds a module of Yosys's own cells. */
export class ModelBuilder {
  /** The bits of each pin. An output may be given those of whatever drives it. */
  readonly bits: Map<string, readonly Bit[]>;
  private readonly cells: JsonCell[] = [];
  private readonly taken: NameTable;
  private next = 2;

  constructor(private readonly pins: readonly Pin[]) {
    this.bits = new Map(pins.map(({ name, shape }) => [name, this.wire(shapeWidth(shape))]));
    this.taken = new NameTable(this.bits.keys());
  }

  bit(pin: string): Bit {
    return this.bits.get(pin)![0]!;
  }

  wire(width: number): Bit[] {
    return Array.from({ length: width }, () => this.next++);
  }

  place(type: string, inputs: Words, outputs: Words, parameters?: CellParameters): void {
    const side = (words: Words, direction: Pin['direction']): JsonPort[] =>
      Object.entries(words).map(([name, bits]) => ({ name, shape: [], direction, bits }));
    const pins = [...side(inputs, 'input'), ...side(outputs, 'output')];
    this.cells.push({ name: this.taken.numbered('gate'), type, parameters, pins });
  }

  /** Places a simple gate or flip-flop, such as `AND`, and returns its output. */
  gate(kind: string, inputs: Readonly<Record<string, Bit>>, output = 'Y', net: Bit = this.next++): Bit {
    const words = Object.fromEntries(Object.entries(inputs).map(([pin, bit]) => [pin, [bit]]));
    this.place(`$_${kind}_`, words, { [output]: [net] });
    return net;
  }

  finish(type: string, flag?: JsonModule['flag']): JsonModule {
    const ports = this.pins.map((pin) => ({ ...pin, bits: this.bits.get(pin.name)! }));
    return { type, flag, ports, cells: this.cells, nets: ports };
  }
}
