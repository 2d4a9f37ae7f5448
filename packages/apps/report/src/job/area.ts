import { type BlockId, type Design, groupBy } from '@decksmith/ir';
import { areaOf, cellsOf, type Netlist, type Signal } from '@decksmith/logic';
import type { Span } from '@decksmith/source';
import { titleOf } from './owners.ts';

export interface Share {
  readonly name: string;
  readonly count: number;
  readonly area: number;
  readonly span?: Span | undefined;
}

const largestFirst = (shares: Share[]): Share[] => shares.sort((a, b) => b.area - a.area || b.count - a.count);

export function areaByCell(placed: readonly { readonly cell: { name: string; area: number } }[]): Share[] {
  const kinds = [...groupBy(placed, ({ cell }) => cell)];
  return largestFirst(kinds.map(([{ name }, some]) => ({ name, count: some.length, area: areaOf(some) })));
}

/** A flat netlist has no modules left, so each cell goes to the block of the nearest named signal that it feeds. */
export function areaByBlock(netlist: Netlist, design: Design): Share[] {
  const { shell, flipFlops, labels, instances } = netlist;
  const blocks = new Map([...design.outputs, ...design.facilities].map(({ name, block }) => [name, block]));
  const owners = new Map<Signal, BlockId>();
  const claim = (nets: readonly Signal[], block: BlockId | undefined): void => {
    for (const net of nets) if (block !== undefined && !owners.has(net)) owners.set(net, block);
  };
  shell.flops.forEach(({ register }, at) => claim(flipFlops[at]!.inputs, blocks.get(register.name)));
  for (const [net, { terminal }] of labels) claim([net], blocks.get(terminal.name));
  for (const { name, bits } of shell.outputs) claim(bits, blocks.get(name));
  const drivers = new Map(instances.map(({ output, inputs }) => [output, inputs]));
  // The loop also visits what it adds, so the search goes back through the cells breadth first.
  for (const [net, block] of owners) claim(drivers.get(net) ?? [], block);

  const groups = groupBy(cellsOf(netlist), ({ output }) => owners.get(output) ?? 0);
  return largestFirst(
    [...groups].map(([block, cells]) => ({
      name: titleOf(design, block),
      count: cells.length,
      area: areaOf(cells),
      span: design.blocks[block]!.span,
    })),
  );
}
