import { flatBitName, NameTable } from '@decksmith/ir';
import type { Netlist, Signal } from '@decksmith/logic';
import { printable, UsageError } from '@decksmith/source';
import { type DesignView, type ModuleView, netsAround } from './design.ts';
import { type Part, type Pin, pinBitName, pinBits } from './parts.ts';
import { refuseName, refuseNamesake } from './ports.ts';

/** A bit of a pin of a memory or an element, at any depth. */
interface OutsidePin {
  readonly kind: 'memory' | 'element';
  /** `U1.M read_data0[3]`. */
  readonly name: string;
  readonly direction: Pin['direction'];
  readonly net: Signal;
}

/**
 * A module for a format that has only single bits and no black boxes. Memories and elements stay outside: the nets on
 * their pins become ports of every module above them.
 */
export interface Boundary {
  readonly view: ModuleView;
  /** The view's names, then those of the nets that lead from a module below to the outside. */
  readonly names: readonly string[];
  /** The clock is among them. */
  readonly inputs: readonly Signal[];
  readonly outputs: readonly Signal[];
  readonly outside: readonly OutsidePin[];
  /** For each instance of a module, the net here on each of its inputs and outputs. */
  readonly wiring: ReadonlyMap<Part, ReadonlyMap<Signal, Signal>>;
}

/** How a format of single bits spells names. */
export interface BitFormat {
  readonly name: string;
  /** Matches a name that it cannot hold. */
  readonly illegal: RegExp;
  /** Signals have numbers, so two may have one name. */
  readonly isNumbered?: boolean;
}

export function boundariesOf(design: DesignView, format: BitFormat): Map<Netlist, Boundary> {
  if (design.top.netlist.shell.reset?.style === 'async')
    throw new UsageError(
      `${format.name} has no asynchronous reset`,
      'use --reset sync or --reset none, or write Verilog',
    );
  const boundaries = new Map<Netlist, Boundary>();
  for (const view of design.modules.values()) {
    checkNames(view, format);
    boundaries.set(view.netlist, boundaryOf(view, view === design.top, boundaries));
  }
  return boundaries;
}

/** Which port stands for which pin, as the text of comments. */
export function outsideNotes({ outside, names }: Pick<Boundary, 'outside' | 'names'>): string[] {
  return outside.map(({ kind, name, net }) => printable(`${kind} ${name}=${names[net]!}`));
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

function boundaryOf(view: ModuleView, isTop: boolean, below: ReadonlyMap<Netlist, Boundary>): Boundary {
  const names = [...view.names];
  let taken: NameTable | undefined;
  const outside: OutsidePin[] = [];
  const wiring = new Map<Part, Map<Signal, Signal>>();
  for (const part of view.parts) {
    const { type } = part;
    if (type.kind === 'memory' || type.kind === 'element') {
      // A memory's clock is the design's.
      for (const bit of pinBits(part).slice(type.kind === 'memory' ? 1 : 0)) {
        const name = `${part.name} ${pinBitName(bit)}`;
        outside.push({ kind: type.kind, name, direction: bit.pin.direction, net: bit.net });
      }
    } else if (type.kind === 'module') {
      const inner = below.get(type.module)!;
      const nets = netsAround(part, inner.view);
      for (const pin of inner.outside) {
        taken ??= new NameTable(names);
        if (!nets.has(pin.net)) nets.set(pin.net, names.push(taken.claim(`${part.name}.${inner.names[pin.net]!}`)) - 1);
        outside.push({ ...pin, name: `${part.name}.${pin.name}`, net: nets.get(pin.net)! });
      }
      wiring.set(part, nets);
    }
  }

  const portNets = (direction: Pin['direction']): Signal[] =>
    view.ports.flatMap((port) => (port.direction === direction ? port.bits.toReversed() : []));
  const pinNets = (direction: Pin['direction']): Set<Signal> =>
    new Set(outside.flatMap((pin) => (pin.direction === direction ? [pin.net] : [])));
  const arriving = pinNets('output');
  const leaving = [...pinNets('input')].filter((net) => !view.portBits.has(net) && !arriving.has(net));
  // Where an element drives an output directly, the module above gets that net from the outside itself.
  const outputs = portNets('output').filter((net) => isTop || !arriving.has(net));
  return {
    view,
    names,
    inputs: [...portNets('input'), ...arriving],
    outputs: [...outputs, ...leaving],
    outside,
    wiring,
  };
}
