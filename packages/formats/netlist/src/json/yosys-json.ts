import type { Netlist, Signal } from '@decksmith/logic';
import { SIMPLE_GATES } from '../logic/simple-gates.ts';
import { fromTheTop, hiddenClock, type ModuleView, startingValues, viewOf } from '../view/design.ts';
import { constantOf, initOf, type Part, resetsToInit } from '../view/parts.ts';
import { busPorts } from '../view/ports.ts';
import { modelOf } from './models.ts';
import { type Bit, type JsonModule, jsonText, userName } from './text.ts';

/** What Yosys's `read_json` reads. A module for each cell gives its function, so no library is needed. */
export function writeYosysJson(netlist: Netlist): string {
  const design = viewOf(netlist);
  const models = new Map<string, JsonModule>();
  const typeOf = (part: Part): string => {
    const { type } = part;
    if ('cell' in type && netlist.library === SIMPLE_GATES) return type.cell.name;
    // A module has no parameters here, so the other value of INIT has a module of its own, named as Yosys would.
    const resetsToOne = resetsToInit(type) && initOf(part) === true;
    const name = resetsToOne ? `$paramod\\${type.name}\\INIT=1'1` : userName(type.name);
    if (type.kind !== 'module' && !models.has(name)) models.set(name, modelOf(type, name, resetsToOne));
    return name;
  };
  const modules = fromTheTop(design).map((view) => moduleOf(view, view === design.top, typeOf));
  return jsonText([...modules, ...models.values()]);
}

function moduleOf(view: ModuleView, isTop: boolean, typeOf: (part: Part) => string): JsonModule {
  const constants = new Map<Signal, Bit>();
  const cells = view.parts.filter(({ type, nets }) => {
    const value = constantOf(type, view.netlist.library);
    if (value !== undefined) constants.set(nets[0]![0]!, value ? '1' : '0');
    return value === undefined;
  });
  const bitsOf = (nets: readonly Signal[]): Bit[] => nets.map((net) => constants.get(net) ?? net + 2);
  const startOf = startingValues(view);
  const clock = hiddenClock(view);
  const ports = busPorts(view.ports, 'Yosys JSON');
  const wires = view.names.flatMap((name, net) =>
    view.portBits.has(net) ? [] : [{ name, shape: [] as const, bits: [net] }],
  );
  return {
    type: userName(view.name),
    flag: isTop ? 'top' : undefined,
    ports: ports.map((port) => ({ ...port, bits: bitsOf(port.bits) })),
    cells: cells.map((part) => ({
      name: part.name,
      type: typeOf(part),
      pins: part.type.pins
        .map(({ name, shape, direction }, index) => ({ name, shape, direction, bits: bitsOf(part.nets[index]!) }))
        .filter(({ bits }) => bits.length),
    })),
    nets: [...ports, ...wires].map(({ name, shape, bits }) => ({
      name,
      shape,
      bits: bitsOf(bits),
      init: startOf(bits),
      isClock: clock !== undefined && bits[0] === clock,
    })),
  };
}
