/**
 * Inlines a linked netlist. Only the nets of its boxes say how the parts are wired, so a check of the result judges
 * the hierarchy itself.
 *
 * 1. Each instance gets a copy of its module's nets, and each port is joined to the net on its pin.
 * 2. The pins of elements, and the top's ports, give the ports of the whole design.
 * 3. Cells and storage are copied under the final numbers of the nets and the design's own ids and names.
 */
import { type Copy, copyInstances, joinCopies, type Netlist, Nets, type StorageFacts } from '@decksmith/logic';
import { designPorts } from './design-ports.ts';
import type { Hierarchy, Placement, Unit } from './hierarchy.ts';
import { Identities, Renamer } from './identities.ts';

/**
 * The result has no cell that the hierarchy lacks, so an element's pin may share its net with another port.
 * @param facts One for each unit, in their order.
 */
export function flattenModules(
  hierarchy: Hierarchy,
  netlist: Netlist,
  facts: readonly StorageFacts[],
): { netlist: Netlist; facts: StorageFacts } {
  const nets = new Nets();
  const copies = copyInstances(netlist, nets);
  const placements = new Map<Copy, Placement>();
  for (const copy of copies) {
    const { within } = copy;
    placements.set(copy, within ? placements.get(within.outer)!.modules.get(within.box.name)! : hierarchy.top);
  }
  const ports = designPorts(hierarchy, placements, nets);

  const identities = new Identities(hierarchy.design);
  const renamers = copies.map((copy) => new Renamer(identities, placements.get(copy)!, copy.path));
  const flat = joinCopies(copies, nets, ports, (_, index) => renamers[index]!);
  const factsOf = new Map<Unit, StorageFacts>(hierarchy.units.map((unit, index) => [unit, facts[index]!]));
  const parts = copies.map((copy, index) => renamers[index]!.facts(factsOf.get(placements.get(copy)!.unit)!));
  return {
    netlist: flat,
    facts: {
      ties: parts.flatMap(({ ties }) => ties),
      ranges: parts.flatMap(({ ranges }) => ranges),
      recodings: parts.flatMap(({ recodings }) => recodings),
    },
  };
}
