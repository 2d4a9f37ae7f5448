import type { Box, Netlist, Port } from '@decksmith/logic';
import type { BoxPort, Hierarchy, Unit } from './hierarchy.ts';

/**
 * Joins the units' netlists into the top's, in which the ports that stood for pins are boxes.
 * @param parts One for each unit, in their order.
 */
export function linkModules({ units }: Hierarchy, parts: readonly { readonly netlist: Netlist }[]): Netlist {
  const linked: Netlist[] = [];
  for (let index = units.length - 1; index >= 0; index--)
    linked[index] = withClockAndReset(withBoxes(units[index]!, parts[index]!.netlist, linked));
  return linked[0]!;
}

function withBoxes(unit: Unit, netlist: Netlist, linked: readonly Netlist[]): Netlist {
  const { shell } = netlist;
  const nets = new Map([...shell.inputs, ...shell.outputs].map(({ name, bits }) => [name, bits]));
  const wire = ({ pin, ...port }: BoxPort): Port => ({ ...port, bits: nets.get(pin)! });
  const boxes = unit.boxes.map(({ name, type, unit: index, inputs, outputs }): Box => ({
    name,
    type,
    module: index === undefined ? undefined : linked[index],
    inputs: inputs.map(wire),
    outputs: outputs.map(wire),
  }));
  const isReal = ({ name }: Port): boolean => !unit.pins.has(name);
  return {
    ...netlist,
    shell: { ...shell, inputs: shell.inputs.filter(isReal), outputs: shell.outputs.filter(isReal) },
    boxes,
  };
}

/** A netlist with no storage of its own still passes the clock and the reset on to its modules. */
function withClockAndReset(netlist: Netlist): Netlist {
  const inner = netlist.boxes.find(({ module }) => module?.shell.clocked)?.module?.shell;
  if (!inner || netlist.shell.clocked) return netlist;
  let { netCount } = netlist;
  const clock = netCount++;
  const reset = inner.reset && { ...inner.reset, signal: netCount++ };
  return { ...netlist, shell: { ...netlist.shell, clocked: true, reset }, clock, netCount };
}
