import { flatBitName } from '@decksmith/ir';
import type { Signal } from '@decksmith/logic';
import { type ModuleView, startingValues } from '../view/design.ts';
import type { Part } from '../view/parts.ts';
import { portText, verilogPorts } from './ports.ts';
import { identifier, moduleText } from './text.ts';

/** The Verilog of a module's ports, nets and instances. */
export class ModuleText {
  readonly nets: readonly string[];

  constructor(private readonly view: ModuleView) {
    this.nets = view.names.map((name, net) => {
      const bit = view.portBits.get(net);
      if (!bit) return identifier(name);
      return flatBitName({ name: identifier(bit.terminal.name), shape: bit.terminal.shape }, bit.offset);
    });
  }

  /** Open pins are left out. */
  instance({ name, type, nets }: Part, parameters = ''): string {
    const pins = type.pins.flatMap((pin, index) => {
      const bits = nets[index]!.map((net) => this.nets[net]!).reverse();
      return bits.length ? [`.${identifier(pin.name)}(${bits.length > 1 ? `{${bits.join(', ')}}` : bits[0]!})`] : [];
    });
    return `${identifier(type.name)} ${parameters}${identifier(name)} (${pins.join(', ')});`;
  }

  /** The whole module. With `marksStarts`, the nets of flip-flops have the attribute `init`. */
  around(paragraphs: readonly (readonly string[])[], marksStarts = false): string {
    const { view } = this;
    const startOf = startingValues(view);
    const mark = (bits: readonly Signal[]): string => {
      const digits = marksStarts ? startOf(bits) : undefined;
      return digits ? `(* init = ${bits.length}'b${digits} *) ` : '';
    };
    const ports = verilogPorts(view.ports).map((port) => mark(port.bits) + portText(port));
    const wires = this.nets.flatMap((text, net) => (view.portBits.has(net) ? [] : [`${mark([net])}wire ${text};`]));
    return moduleText(identifier(view.name), ports, [wires, ...paragraphs]);
  }
}
