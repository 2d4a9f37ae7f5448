import { flatBitName, NameTable } from '@decksmith/ir';
import type { Netlist, Signal } from '@decksmith/logic';
import { printable, UsageError } from '@decksmith/source';
import { type DesignView, type ModuleView, netsAround, viewOf } from './design.ts';
import { type Part, type Pin, pinBitName, pinBits } from './parts.ts';
import { refuseName, refuseNamesake } from './ports.ts';

/** A bit of a pin of a memory or an element. */
interface OutsidePin {
  /** `memory U1.M read_data0[3]`. */
  readonly name: string;
  readonly direction: Pin['direction'];
  readonly net: Signal;
}

/**
 * A design for a format that has only single bits, one module and no black boxes. The top module's nets keep their
 * numbers, and what lies below is named by its path, as in `U1.A_3`. Memories and elements stay outside: the nets on
 * their pins become ports.
 */
export interface FlatView {
  readonly top: ModuleView;
  readonly names: readonly string[];
  /** None is a module. */
  readonly parts: readonly Part[];
  /** The clock is among them. */
  readonly inputs: readonly Signal[];
  readonly outputs: readonly Signal[];
  readonly outside: readonly OutsidePin[];
}

/** How a format of single bits spells names. */
export interface BitFormat {
  readonly name: string;
  /** Matches a name that it cannot hold. */
  readonly illegal: RegExp;
  /** Signals have numbers, so two may have one name. */
  readonly isNumbered?: boolean;
}

export function flatViewOf(netlist: Netlist, format: BitFormat): FlatView {
  if (netlist.shell.reset?.style === 'async') {
    const hint = 'use --reset sync or --reset none, or write Verilog';
    throw new UsageError(`${format.name} has no asynchronous reset`, hint);
  }
  const design = viewOf(netlist, false);
  const { top } = design;
  checkNames(top, format);
  const { names, parts } = design.modules.size > 1 ? flatten(design) : top;

  const outside = parts.flatMap(outsidePins);
  const portNets = (direction: Pin['direction']): Signal[] =>
    top.ports.flatMap((port) => (port.direction === direction ? port.bits.toReversed() : []));
  const pinNets = (direction: Pin['direction']): Set<Signal> =>
    new Set(outside.flatMap((pin) => (pin.direction === direction ? [pin.net] : [])));
  const arriving = pinNets('output');
  const leaving = [...pinNets('input')].filter((net) => !top.portBits.has(net) && !arriving.has(net));
  const [inputs, outputs] = [portNets('input').concat([...arriving]), portNets('output').concat(leaving)];
  return { top, names, parts, inputs, outputs, outside };
}

/** Which port stands for which pin, as the text of comments. */
export function outsideNotes({ outside, names }: Pick<FlatView, 'outside' | 'names'>): string[] {
  return outside.map(({ name, net }) => printable(`${name}=${names[net]!}`));
}

function checkNames({ ports }: ModuleView, format: BitFormat): void {
  const nets = new Map<string, Signal>();
  for (const port of ports) {
    port.bits.forEach((net, offset) => {
      const name = flatBitName(port, offset);
      if (format.illegal.test(name)) refuseName(port.name, format.name);
      if (!format.isNumbered && (nets.get(name) ?? net) !== net) refuseNamesake(name, format.name);
      nets.set(name, net);
    });
  }
}

function flatten({ top, modules }: DesignView): Pick<FlatView, 'names' | 'parts'> {
  const names = [...top.names];
  const taken = new NameTable(names);
  const waiting = [...top.parts];
  for (const part of waiting) {
    if (part.type.kind !== 'module') continue;
    const inner = modules.get(part.type.module)!;
    const around = netsAround(part, inner);
    const moved = inner.names.map(
      (name, net) => around.get(net) ?? names.push(taken.claim(`${part.name}.${name}`)) - 1,
    );
    for (const each of inner.parts) {
      const nets = each.nets.map((bits) => bits.map((net) => moved[net]!));
      waiting.push({ ...each, name: `${part.name}.${each.name}`, nets });
    }
  }
  return { names, parts: waiting.filter(({ type }) => type.kind !== 'module') };
}

function outsidePins(part: Part): OutsidePin[] {
  const { kind } = part.type;
  if (kind !== 'memory' && kind !== 'element') return [];
  // A memory's clock is the design's.
  return pinBits(part)
    .slice(kind === 'memory' ? 1 : 0)
    .map((bit) => ({ name: `${kind} ${part.name} ${pinBitName(bit)}`, direction: bit.pin.direction, net: bit.net }));
}
