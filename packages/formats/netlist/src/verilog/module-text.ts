import { flatBitName } from '@decksmith/ir';
import type { Signal } from '@decksmith/logic';
import { hiddenClock, type ModuleView, startingValues } from '../view/design.ts';
import type { Part, PartType } from '../view/parts.ts';
import { portText, verilogPorts } from './ports.ts';
import { identifier, moduleText } from './text.ts';

/** The Verilog of a module's ports, nets and instances. */
export class ModuleText {
  readonly nets: readonly string[];
  /** The identifiers of each type and then of its pins. */
  private readonly types = new Map<PartType, string[]>();

  constructor(private readonly view: ModuleView) {
    this.nets = view.names.map((name, net) => {
      const bit = view.portBits.get(net);
      if (!bit) return identifier(name);
      return flatBitName({ name: identifier(bit.terminal.name), shape: bit.terminal.shape }, bit.offset);
    });
  }

  /** Open pins are left out. */
  instance({ name, type, nets }: Part, parameters = ''): string {
    let spelt = this.types.get(type);
    if (!spelt) this.types.set(type, (spelt = [type, ...type.pins].map((one) => identifier(one.name))));
    const pins: string[] = [];
    nets.forEach((bits, index) => {
      if (bits.length) pins.push(`.${spelt[index + 1]!}(${this.word(bits)})`);
    });
    return `${spelt[0]!} ${parameters}${identifier(name)} (${pins.join(', ')});`;
  }

  /** The whole module. With `marksStarts`, the nets of flip-flops have the attribute `init`. */
  around(paragraphs: readonly (readonly string[])[], marksStarts = false): string {
    const { view } = this;
    const startOf = startingValues(view);
    const clock = hiddenClock(view);
    const mark = (bits: readonly Signal[]): string => {
      if (clock !== undefined && bits[0] === clock) return '(* clock *) ';
      const digits = marksStarts ? startOf(bits) : undefined;
      return digits ? `(* init = ${bits.length}'b${digits} *) ` : '';
    };
    const ports = verilogPorts(view.ports).map((port) => mark(port.bits) + portText(port));
    const wires = this.nets.flatMap((text, net) => (view.portBits.has(net) ? [] : [`${mark([net])}wire ${text};`]));
    return moduleText(identifier(view.name), ports, [wires, ...paragraphs]);
  }

  private word(bits: readonly Signal[]): string {
    if (bits.length === 1) return this.nets[bits[0]!]!;
    return `{${bits
      .toReversed()
      .map((net) => this.nets[net]!)
      .join(', ')}}`;
  }
}
