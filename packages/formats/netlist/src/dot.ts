import { flatBitName } from '@decksmith/ir';
import type { Netlist, Signal } from '@decksmith/logic';
import { printable } from '@decksmith/source';
import { fromTheTop, type ModuleView, viewOf } from './view/design.ts';
import { type PartType, pinBitName, pinBits } from './view/parts.ts';

const SHAPES: Record<PartType['kind'], string> = {
  cell: 'ellipse',
  'flip-flop': 'box',
  memory: 'cylinder',
  module: 'box3d',
  element: 'component',
};

/** A Graphviz graph with a cluster for each module, a node for each port bit and part, and an edge to each reader. */
export function writeDot(netlist: Netlist): string {
  const design = viewOf(netlist);
  const clusters = fromTheTop(design).map((view, index) =>
    [`  subgraph cluster_${index} {`, ...statementsOf(view, `m${index}_`).map((line) => `    ${line};`), '  }'].join(
      '\n',
    ),
  );
  return `digraph ${label(design.top.name)} {\n  rankdir=LR;\n${clusters.join('\n')}\n}\n`;
}

/** Nodes are numbered, so that names appear only in labels. */
function statementsOf({ name, netlist, ports, parts, names, portBits }: ModuleView, prefix: string): string[] {
  const nodes: string[] = [];
  const drivers = new Map<Signal, { node: string; pin?: string | undefined }>();
  const readers: { net: Signal; node: string; pin?: string | undefined }[] = [];
  const add = (shape: string, ...lines: string[]): string => {
    const node = `${prefix}${nodes.length}`;
    nodes.push(`${node} [shape=${shape}, label=${label(...lines)}]`);
    return node;
  };
  for (const port of ports) {
    for (const [offset, net] of [...port.bits.entries()].reverse()) {
      const node = add('cds', flatBitName(port, offset));
      if (port.direction === 'input') drivers.set(net, { node });
      else readers.push({ net, node });
    }
  }
  for (const part of parts) {
    const { type } = part;
    const node = add(SHAPES[type.kind], part.name, 'cell' in type ? type.cell.name : type.name);
    for (const bit of pinBits(part)) {
      const pin = pinBitName(bit);
      if (bit.pin.direction === 'output') drivers.set(bit.net, { node, pin: type.kind === 'cell' ? undefined : pin });
      // The plain clock goes to all storage, and its edges would hide the rest.
      else if (bit.net !== netlist.clock || type.kind === 'cell') readers.push({ net: bit.net, node, pin });
    }
  }
  const edges = readers.map(({ net, node, pin }) => {
    const driver = drivers.get(net)!;
    const labels = { label: portBits.has(net) ? undefined : names[net], taillabel: driver.pin, headlabel: pin };
    const attributes = Object.entries(labels).flatMap(([key, text]) => (text ? [`${key}=${label(text)}`] : []));
    return `${driver.node} -> ${node}${attributes.length ? ` [${attributes.join(', ')}]` : ''}`;
  });
  return [`label=${label(name)}`, ...nodes, ...edges];
}

/** Graphviz reads backslashes and HTML entities even between quotes. */
function label(...lines: string[]): string {
  return `"${lines.map((line) => printable(line).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;')).join('\\n')}"`;
}
