import { asRefs, type Ref } from '@decksmith/ir';
import type { Copy, Nets, Port, Signal } from '@decksmith/logic';
import { singleBits } from './bits.ts';
import type { Hierarchy, Placement } from './hierarchy.ts';

/** Rightmost first, like the nets of a port. */
const bitsOf = (parts: readonly Ref[] = []): Ref[] => parts.flatMap(singleBits).reverse();
const keyOf = ({ facility, low }: Ref): string => `${facility} ${low}`;

/** The ports of the design, from those of the top and the pins of the elements. */
export function designPorts(
  { design, inputs: topInputs }: Hierarchy,
  copies: ReadonlyMap<Copy, Placement>,
  nets: Nets,
): { inputs: Port[]; outputs: Port[] } {
  const inputs = design.facilities.map(({ kind, name, shape, span, width }): Port | undefined => {
    if (kind !== 'input') return undefined;
    const first = nets.reserve(width);
    return { name, shape, span, bits: Array.from({ length: width }, (_, offset) => first + offset) };
  });
  const feed = ({ facility, low }: Ref, net: Signal): void => {
    const port = inputs[facility];
    if (port) nets.join(port.bits[low]!, net);
  };
  const { shell } = [...copies.keys()][0]!.netlist;
  for (const { name, bits } of shell.inputs) bitsOf([topInputs.get(name)!]).forEach((bit, at) => feed(bit, bits[at]!));

  const taken = new Map<string, Signal>();
  for (const [{ netlist, base }, placement] of copies) {
    for (const box of netlist.boxes.filter(({ module }) => !module)) {
      const { inputPins, outputPins } = placement.elements.get(box.name)!;
      inputPins.forEach(({ value }, pin) =>
        bitsOf(asRefs(value)).forEach((bit, at) => taken.set(keyOf(bit), base + box.inputs[pin]!.bits[at]!)),
      );
      outputPins.forEach(({ value }, pin) =>
        bitsOf(asRefs(value)).forEach((bit, at) => feed(bit, base + box.outputs[pin]!.bits[at]!)),
      );
    }
  }

  const ports = inputs.filter((port) => port !== undefined);
  const inputNames = new Set(ports.map(({ name }) => name));
  const observed = new Map(shell.outputs.map((port) => [port.name, port]));
  const outputs = design.outputs
    // An element's output may be observed, but here it is an input already.
    .filter(({ name }) => !inputNames.has(name))
    .map(
      ({ name, shape, span, value }) =>
        observed.get(name) ?? { name, shape, span, bits: bitsOf(asRefs(value)).map((bit) => taken.get(keyOf(bit))!) },
    );
  return { inputs: ports, outputs };
}
