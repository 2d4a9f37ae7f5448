import { type FacilityId, NameTable } from '@decksmith/ir';
import { UsageError } from '@decksmith/source';
import { type Copy, copyInstances, joinCopies, type Renaming } from './copies.ts';
import type { Netlist } from './netlist.ts';
import { Nets } from './nets.ts';
import type { Origin } from './network.ts';

/**
 * A netlist with its modules inlined, from its own content. It has the top's ports, and what lies in a module is
 * named after the boxes that lead to it, as in `CPU_ALU_ACC`.
 */
export function flatNetlist(netlist: Netlist): Netlist {
  if (netlist.boxes.length === 0) return netlist;
  const nets = new Nets();
  const copies = copyInstances(netlist, nets);
  const black = copies.flatMap((copy) => copy.netlist.boxes).find(({ module }) => !module);
  if (black) {
    throw new UsageError(
      `${netlist.shell.name} cannot be flattened, since it has the black box ${black.type}`,
      'synthesize it without --modular, so that the pins of black boxes are ports',
    );
  }
  const names = new NameTable([...netlist.shell.inputs, ...netlist.shell.outputs].map(({ name }) => name));
  let facilities = 0;
  return joinCopies(copies, nets, netlist.shell, (copy) => renamingOf(copy, names, () => facilities++));
}

function renamingOf({ path }: Copy, names: NameTable, freshId: () => FacilityId): Renaming {
  const ids = new Map<FacilityId, FacilityId>();
  const origins = new Map<string, Origin>();
  const idOf = (own: FacilityId): FacilityId => ids.get(own) ?? ids.set(own, freshId()).get(own)!;
  const nameOf = (own: string): string => {
    const name = names.claim(path + own);
    // The top's registers and terminals may be its ports, and keep those names.
    return path ? name : own;
  };
  const originOf = (own: Origin): Origin =>
    origins.get(own.name) ?? origins.set(own.name, { ...own, name: nameOf(own.name) }).get(own.name)!;
  return {
    flop: (flop) => ({ ...flop, facility: idOf(flop.facility), register: originOf(flop.register) }),
    memory: (memory) => ({ ...memory, facility: idOf(memory.facility), name: nameOf(memory.name) }),
    label: (label) => ({ ...label, terminal: originOf(label.terminal) }),
  };
}
