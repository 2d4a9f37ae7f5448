/** Decides what is a wire on a sheet, and what is joined by name. */
import { groupBy } from '@decksmith/ir';
import type { Signal } from '@decksmith/logic';
import { largest } from '../svg.ts';
import { assignColumns } from './columns.ts';
import type { Connections } from './connections.ts';
import type { NamedPart } from './module.ts';
import { type Contact, contactsOf, type Look, type Looks, rangeName } from './parts.ts';
import { type End, type Grid, type Link, type Node, pointNode, type Tag, type Wire } from './sheet.ts';

export interface Surroundings {
  readonly connections: Connections;
  readonly looks: Looks;
  readonly sheetOf: ReadonlyMap<NamedPart, number>;
}

/** So many pins of one column share a tag. */
const SHARING = 3;
/** A whole module of so few columns has its ports at the edges. In a wider one their wires would hide the rest. */
const NARROW = 5;

const keyOf = ({ nets }: Contact): string => nets.join();

export function wireUp(parts: readonly NamedPart[], around: Surroundings): Grid {
  const { connections, looks, sheetOf } = around;
  const { module, ports, readers, drivers } = connections;
  const here = parts[0] && sheetOf.get(parts[0]);
  const isWhole = parts.length === module.parts.length;
  const nameOf = (nets: readonly Signal[]): string => rangeName(nets.map((net) => module.names[net]!));
  const tagOf = (kind: Tag['kind'], nets: readonly Signal[], others: readonly NamedPart[] = []): Tag => ({
    kind,
    name: nameOf(nets),
    sheets: [...new Set(others.map((part) => sheetOf.get(part)!))].filter((one) => one !== here).sort((a, b) => a - b),
    span: connections.spanOfNet(nets[0]!),
  });

  const nodes = parts.map((part) => partNode(part, looks.of(part, connections)));
  const [inputs, outputs] = [nodes.flatMap((node) => node.inputs), nodes.flatMap((node) => node.outputs)];
  const byKey = groupBy(inputs, keyOf);
  const wireFrom = (from: End, to: End[]): Wire => ({ name: nameOf(from.nets), nets: from.nets, from, to });
  const wires = outputs.map((from) => wireFrom(from, byKey.get(keyOf(from)) ?? []));
  assignColumns(nodes, wires);
  const last = largest(nodes.map(({ column }) => column));
  const hasEdges = isWhole && last < NARROW;
  const addTag = (tag: Tag, nets: readonly Signal[], side: 'inputs' | 'outputs', column: number): End => {
    const node = Object.assign(pointNode(nets, [side], tag), { column });
    nodes.push(node);
    return node[side][0]!;
  };

  const wired = new Set(wires.flatMap(({ to }) => to));
  const named = inputs.filter((end) => !wired.has(end));
  const readByName = new Set(named.flatMap(({ nets }) => nets));
  for (const { from, nets, to } of wires) {
    const tag = tagOf(
      'stub',
      nets,
      nets.flatMap((net) => readers[net]!),
    );
    const isWanted = tag.sheets.length > 0 || nets.some((net) => readByName.has(net));
    if (ports.has(nets[0]!)) {
      const port = { ...tag, kind: 'output' } as const;
      if (to.length) to.push(addTag(port, nets, 'inputs', (hasEdges ? last : from.node.column) + 1));
      else from.tag = port;
    } else if (!to.length) from.tag = isWanted ? tag : undefined;
    else if (isWanted || module.sources[nets[0]!]?.relation === 'is') from.label = tag;
  }

  for (const ends of groupBy(named, keyOf).values()) {
    const { nets } = ends[0]!;
    const isPort = ports.get(nets[0]!) === 'input';
    const tag = tagOf(
      isPort ? 'input' : 'stub',
      nets,
      nets.flatMap((net) => drivers.get(net) ?? []),
    );
    if (isPort && hasEdges) wires.push(wireFrom(addTag(tag, nets, 'outputs', -1), ends));
    else {
      for (const [column, group] of groupBy(ends, ({ node }) => node.column)) {
        if (group.length >= SHARING) wires.push(wireFrom(addTag(tag, nets, 'outputs', column - 1), group));
        else for (const end of group) end.tag = tag;
      }
    }
  }
  for (const port of isWhole ? module.ports : []) {
    for (const { nets } of port.direction === 'input' ? contactsOf(port, port.bits, connections) : [])
      if (nets.every((net) => !readers[net]!.length)) addTag(tagOf('input', nets), nets, 'outputs', -1);
  }
  return gridOf(nodes, wires);
}

function partNode(source: NamedPart, look: Look): Node {
  const { glyph, above, below } = look;
  const [top, bottom] = [glyph.top - (above ? 2 : 0), glyph.bottom + (below ? 2 : 0)];
  const node: Node = { part: { source, look }, inputs: [], outputs: [], top, bottom, column: 0, row: 0 };
  for (const side of ['inputs', 'outputs'] as const)
    look[side].forEach(({ name, nets }, at) => node[side].push({ node, name, nets, ...glyph[side][at]! }));
  return node;
}

/** A wire gets a place of its own in each column that it passes. */
function gridOf(nodes: readonly Node[], wires: readonly Wire[]): Grid {
  const first = -largest(nodes.map(({ column }) => -column));
  for (const node of nodes) node.column -= first;
  const columns = Array.from({ length: largest(nodes.map(({ column }) => column + 1)) }, (): Node[] => []);
  const channels = columns.map((): Link[] => []);
  for (const node of nodes) columns[node.column]!.push(node);
  for (const wire of wires) {
    const last = largest(wire.to.map(({ node }) => node.column));
    for (let { from } = wire, column = from.node.column + 1; column <= last; column++) {
      const to = wire.to.filter(({ node }) => node.column === column);
      channels[column - 1]!.push({ wire, from, to });
      if (column === last) break;
      const passing = Object.assign(pointNode(wire.nets, ['inputs', 'outputs']), { column });
      columns[column]!.push(passing);
      to.push(passing.inputs[0]!);
      from = passing.outputs[0]!;
    }
  }
  return { columns, channels };
}
