import { addTo } from '@decksmith/ir';
import type { DrawOptions } from '../drawing.ts';
import {
  CENTRED,
  COLOUR,
  dot,
  element,
  type Figure,
  largest,
  NOTE,
  path,
  rect,
  shortened,
  SMALL,
  sourceOf,
  text,
  tooltip,
  widthOf,
} from '../svg.ts';
import { routeChannel, type Upright } from './channel.ts';
import type { Connections } from './connections.ts';
import { ROW } from './glyph.ts';
import { formulaText, rangeName } from './parts.ts';
import { type End, type Grid, type Node, rowOf, type Wire } from './sheet.ts';
import { drawLabel, drawTag, labelWidth, tagWidth } from './tags.ts';

const TRACK = 8;
const BUS = 2.6;

const captionOf = (words: string | undefined): string => shortened(words ?? '', 32);

/** How far a part's names stand out on each side of its glyph. */
function overhangOf({ part }: Node): number {
  const { glyph, above, below } = part!.look;
  const widest = Math.max(widthOf(captionOf(above), SMALL), widthOf(captionOf(below), SMALL));
  return Math.max(0, Math.ceil((widest - glyph.width) / 2));
}

function marginOf(node: Node, side: 'inputs' | 'outputs'): number {
  const widths = node[side].map(({ tag, label }) => (tag ? tagWidth(tag) : label ? labelWidth(label) : 0));
  return largest(widths, overhangOf(node));
}

/** The left edge of each glyph and tag of a column that starts at `left`, and where the column ends. */
function alignColumn(nodes: readonly Node[], left: number, xs: Map<Node, number>): number {
  const parts = nodes.filter(({ part }) => part);
  const x = left + largest(parts.map((node) => marginOf(node, 'inputs')));
  const ends = nodes.map((node) =>
    node.part ? x + node.part.look.glyph.width + marginOf(node, 'outputs') : left + (node.tag ? tagWidth(node.tag) : 0),
  );
  const right = largest(ends, left);
  for (const node of nodes)
    xs.set(node, node.part ? x : node.tag && node.outputs.length ? right - tagWidth(node.tag) : left);
  return right;
}

export function render({ columns, channels }: Grid, connections: Connections, options: DrawOptions): Figure {
  const nodes = columns.flat();
  const top = Math.floor(
    -largest(
      nodes.map((node) => -node.row - node.top),
      -Infinity,
    ),
  );
  for (const node of nodes) node.row -= top;
  const routes = channels.map(routeChannel);
  const uprights = routes.flat();
  const lift = largest(uprights.map(({ low }) => -low));
  const yOf = (row: number): number => (row + lift) * ROW;

  const xs = new Map<Node, number>();
  const tracks = new Map<Upright, number>();
  let width = 0;
  columns.forEach((column, at) => {
    const right = alignColumn(column, width, xs);
    for (const one of routes[at]!) tracks.set(one, right + TRACK * (1 + (one.track ?? 0)));
    width =
      largest(
        routes[at]!.map((one) => tracks.get(one)!),
        right,
      ) + TRACK;
  });
  const exitOf = ({ node }: End): number =>
    xs.get(node)! + (node.part ? node.part.look.glyph.width : node.tag ? tagWidth(node.tag) : 0);

  const [lines, dots] = [new Map<Wire, string[]>(), new Map<Wire, string[]>()];
  for (const one of uprights) {
    const { link, entry, exits, low, high, after, isDogleg } = one;
    // A straight wire has no track, and is one piece.
    const x = low < high ? tracks.get(one)! : xs.get(link.to[0]!.node)!;
    addTo(lines, link.wire, `M${after ? tracks.get(after)! : exitOf(link.from)} ${yOf(entry)}H${x}`);
    if (low === high) continue;
    addTo(lines, link.wire, `M${x} ${yOf(low)}V${yOf(high)}`);
    for (const end of isDogleg ? [] : link.to) addTo(lines, link.wire, `M${x} ${yOf(rowOf(end))}H${xs.get(end.node)!}`);
    for (const row of new Set([entry, ...exits])) {
      const arms = +(row === entry) + +exits.includes(row) + +(row > low) + +(row < high);
      if (arms > 2) addTo(dots, link.wire, dot(x, yOf(row), link.wire.nets.length > 1 ? 3.6 : 2.4, COLOUR.wire));
    }
  }
  const wires = [...lines].map(([wire, pieces]) =>
    element(
      'g',
      { class: 'ds-net' },
      tooltip(wire.name),
      path(pieces.join(''), {
        stroke: COLOUR.wire,
        'stroke-linecap': 'round',
        'stroke-width': wire.nets.length > 1 ? BUS : undefined,
      }),
      ...(dots.get(wire) ?? []),
    ),
  );
  const marks = nodes.flatMap((node) => {
    const [x, y] = [xs.get(node)!, yOf(node.row)];
    if (!node.part) return node.tag ? drawTag(node.tag, x, y, options) : [];
    return [
      drawPart(node, x, y, connections, options),
      ...node.inputs.flatMap(({ tag, row }) => (tag ? drawTag(tag, x - tagWidth(tag), y + row * ROW, options) : [])),
      ...node.outputs.flatMap((end) => {
        if (end.tag) return drawTag(end.tag, exitOf(end), yOf(rowOf(end)), options);
        return end.label ? drawLabel(end.label, exitOf(end), yOf(rowOf(end)), options) : [];
      }),
    ];
  });
  const bottom = largest([...nodes.map((node) => node.row + node.bottom), ...uprights.map(({ high }) => high)]);
  return { width, height: yOf(bottom), content: [...wires, ...marks] };
}

function drawPart(node: Node, x: number, y: number, connections: Connections, options: DrawOptions): string {
  const { source, look } = node.part!;
  const { type, name, flop } = source;
  const { glyph, above, below } = look;
  const lead = (end: End, edge: number): string =>
    path(`M${edge} ${end.row * ROW}H${end.x}`, {
      class: 'ds-pin',
      'data-pin': end.name,
      'stroke-width': end.nets.length > 1 ? BUS : undefined,
    });
  const pins = [...node.inputs, ...node.outputs].map(
    (end) => `${end.name}: ${rangeName(end.nets.map((net) => connections.module.names[net]!))}`,
  );
  const about = [
    ...(type.kind === 'cell' ? [`${type.cell.output} = ${formulaText(type.cell)}`] : []),
    ...(flop && !flop.uninitialized ? [`starts at ${+flop.initial}`] : []),
  ];
  const middle = glyph.width / 2;
  return element(
    'g',
    {
      class: `ds-part ds-${type.kind}`,
      transform: `translate(${x} ${y})`,
      ...sourceOf(options, connections.spanOf(source)),
    },
    tooltip(`${name} (${type.name})`, ...about, ...pins),
    rect(0, glyph.top * ROW, glyph.width, (glyph.bottom - glyph.top) * ROW, {
      class: 'ds-area',
      stroke: 'none',
      'pointer-events': 'all',
    }),
    ...node.inputs.map((end) => lead(end, 0)),
    ...node.outputs.map((end) => lead(end, glyph.width)),
    glyph.body,
    above
      ? text(middle, glyph.top * ROW - 3, captionOf(above), { ...CENTRED, 'font-size': SMALL, 'font-weight': 'bold' })
      : '',
    below ? text(middle, glyph.bottom * ROW + 4, captionOf(below), { ...CENTRED, ...NOTE }) : '',
  );
}
