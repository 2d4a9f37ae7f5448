import { NameTable, shapeText } from '@decksmith/ir';
import type { Box, Cell, FlipFlopCell, Netlist, Signal } from '@decksmith/logic';
import { nameModule, type Naming, safeName, verilogSpelling } from './names.ts';
import { cellPins, type Connection, dataPins, memoryPins, type Part, type PartType } from './parts.ts';
import { portsOf, withRepeatsJoined } from './ports.ts';

/** A module as every writer sees it. Its parts are the cells, then the flip-flops, the memories and the boxes. */
export interface ModuleView extends Naming {
  readonly name: string;
  readonly netlist: Netlist;
  readonly ports: readonly Connection[];
}

export interface DesignView {
  readonly top: ModuleView;
  /** Each module once, after the modules that it uses. The top is the last. */
  readonly modules: ReadonlyMap<Netlist, ModuleView>;
  /** The types that are no modules: cells and flip-flops by name, then memories and elements. */
  readonly leaves: readonly PartType[];
}

/** @param namesCells Whether cells get names, which only a format with named instances needs. */
export function viewOf(top: Netlist, namesCells = true): DesignView {
  const wanted = modulesBelow(top, top.shell.name, new Map());
  const types = new PartTypes(top, [...wanted.keys()]);
  const modules = new Map<Netlist, ModuleView>();
  for (const [netlist, wish] of wanted) {
    const name = netlist === top ? safeName(wish) : types.claim(wish);
    const ports = portsOf(netlist === top ? withRepeatsJoined(netlist) : netlist.shell, netlist.clock);
    const parts = partsOf(netlist, name, types);
    modules.set(netlist, { name, netlist, ports, ...nameModule(netlist, ports, parts, namesCells) });
    types.modules.set(netlist, { kind: 'module', name, pins: ports, module: netlist });
  }
  return { top: modules.get(top)!, modules, leaves: types.leaves };
}

/** The top first, as a person reads them. */
export const fromTheTop = ({ modules }: DesignView): ModuleView[] => [...modules.values()].reverse();

/** The starting values on some nets as binary digits, with `x` where there is none; nothing if all are so. */
export function startingValues({ netlist }: ModuleView): (bits: readonly Signal[]) => string | undefined {
  const known = netlist.shell.flops.filter(({ uninitialized }) => !uninitialized);
  const values = new Map(known.map(({ output, initial }) => [output, +initial]));
  return (bits) => {
    if (!bits.some((net) => values.has(net))) return undefined;
    return bits.reduceRight((digits, net) => `${digits}${values.get(net) ?? 'x'}`, '');
  };
}

/** The clock, if it goes straight to no part but gates, so that a reader could not tell it from another input. */
export function hiddenClock({ netlist: { clock }, parts }: ModuleView): Signal | undefined {
  const isShown = parts.some(
    ({ type, nets }) => type.kind !== 'cell' && type.kind !== 'element' && nets[0]?.[0] === clock,
  );
  return isShown ? undefined : clock;
}

/** For each net on a port of a module, the net that an instance has there. */
export function netsAround({ nets }: Part, inner: ModuleView): Map<Signal, Signal> {
  return new Map(inner.ports.flatMap(({ bits }, port) => nets[port]!.map((net, at) => [bits[at]!, net] as const)));
}

function modulesBelow(netlist: Netlist, name: string, found: Map<Netlist, string>): Map<Netlist, string> {
  for (const { module, type } of netlist.boxes) if (module && !found.has(module)) modulesBelow(module, type, found);
  return found.set(netlist, name);
}

function partsOf(netlist: Netlist, moduleName: string, types: PartTypes): Part[] {
  const { shell, clock } = netlist;
  // The pins on one net share its list, which saves most of a large netlist's garbage.
  const lists = Array.from({ length: netlist.netCount }, (_, net) => [net]);
  const cells = netlist.instances.map(({ cell, inputs, output }): Part => ({
    name: '',
    type: types.cells.get(cell)!,
    nets: inputs.concat(output).map((net) => lists[net]!),
  }));
  const flipFlops = netlist.flipFlops.map(({ cell, clock: edge, inputs, inverted }, index): Part => {
    const flop = shell.flops[index]!;
    const nets = [edge, ...inputs, flop.output].map((net) => [net]);
    if (cell.inverted !== undefined) nets.push(inverted === undefined ? [] : [inverted]);
    return { name: '', type: types.cells.get(cell)!, nets, flop };
  });
  const memories = shell.memories.map((memory): Part => {
    const pins = memoryPins(memory, clock!);
    const type: PartType = { kind: 'memory', name: types.claim(`${moduleName}_${memory.name}`), pins, memory };
    types.leaves.push(type);
    return { name: memory.name, type, nets: pins.map(({ bits }) => bits) };
  });
  const boxes = netlist.boxes.map((box): Part => {
    const type = box.module ? types.modules.get(box.module)! : types.element(box);
    const inner = box.module?.shell;
    const controls = [...(inner?.clocked ? [[clock!]] : []), ...(inner?.reset ? [[shell.reset!.signal]] : [])];
    const given = new Map(dataPins(box).map(({ name, bits }) => [name, bits]));
    return { name: box.name, type, nets: type.pins.map(({ name }, at) => controls[at] ?? given.get(name) ?? []) };
  });
  return [...cells, ...flipFlops, ...memories, ...boxes];
}

/** Only the top module takes a name from a cell, since other tools look cells up in their library. */
class PartTypes {
  readonly leaves: PartType[] = [];
  readonly cells = new Map<Cell | FlipFlopCell, PartType>();
  readonly modules = new Map<Netlist, PartType>();
  private readonly byContents = new Map<string, PartType>();
  private readonly taken: NameTable;

  constructor(top: Netlist, netlists: readonly Netlist[]) {
    this.taken = new NameTable([safeName(top.shell.name)]);
    for (const placed of ['instances', 'flipFlops'] as const) {
      const used = new Set(netlists.flatMap((netlist) => netlist[placed].map(({ cell }) => cell)));
      for (const cell of [...used].sort((a, b) => +(a.name > b.name) - +(a.name < b.name))) {
        const type = this.once(JSON.stringify(cell), () => {
          const common = { name: this.claimForCell(cell.name), pins: cellPins(cell) };
          return 'clock' in cell ? { ...common, kind: 'flip-flop', cell } : { ...common, kind: 'cell', cell };
        });
        this.cells.set(cell, type);
      }
    }
  }

  claim(name: string): string {
    return this.taken.claim(safeName(name));
  }

  element(box: Box): PartType {
    const pins = dataPins(box);
    const contents = [box.type, pins.map(({ name, direction, shape }) => [name, direction, shapeText(shape)])];
    return this.once(JSON.stringify(contents), () => ({ kind: 'element', name: this.claim(box.type), pins }));
  }

  /** It keeps its spelling, but must differ from the others also where Verilog has replaced some of that. */
  private claimForCell(name: string): string {
    return name + this.taken.claim(verilogSpelling(name)).slice(name.length);
  }

  private once(contents: string, make: () => PartType): PartType {
    let type = this.byContents.get(contents);
    if (!type) {
      type = make();
      this.byContents.set(contents, type);
      this.leaves.push(type);
    }
    return type;
  }
}
