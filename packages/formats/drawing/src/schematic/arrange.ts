/**
 * Orders and places the nodes of each column, after Sugiyama: sweeps sort by where the neighbours are, and the order with
 * the fewest crossings stays. Unlike a general layout it knows the rows of pins, and lets equal pins of a gate trade wires.
 */
import { addTo } from '@decksmith/ir';
import { type Centre, mean, median, placeColumn, type Wish } from './rows.ts';
import { type End, type Grid, type Link, type Node, rowOf } from './sheet.ts';

type Side = 'inputs' | 'outputs';
const BOTH: readonly Side[] = ['inputs', 'outputs'];
const SWEEPS = 5;

export function arrange({ columns, channels }: Grid): void {
  const others = new Map<End, { end: End; weight: number }[]>();
  for (const { from, to } of channels.flat()) {
    for (const end of to) {
      // A wire with many branches cannot be straight to all, and a long one should not wander.
      const isLong = [from, end].every(({ node }) => !node.part && !node.tag);
      const weight = isLong ? 2.5 : 1 / to.length;
      addTo(others, from, { end, weight });
      addTo(others, end, { end: from, weight });
    }
  }
  const wishesOn = (node: Node, sides: readonly Side[]): Wish[] => {
    const wishes: Wish[] = [];
    for (const side of sides)
      for (const own of node[side])
        for (const { end, weight } of others.get(own) ?? []) wishes.push({ row: rowOf(end) - own.row, weight });
    return wishes;
  };
  const place = (column: Node[], sides: readonly Side[], centre: Centre): void =>
    placeColumn(column, (node) => wishesOn(node, sides), centre);
  const tradePins = (column: readonly Node[]): void => {
    for (const node of column) trade(node, (end) => others.get(end)?.[0]?.end);
  };
  const sort = (column: Node[], side: Side): void => {
    const keys = new Map(
      column.map((node) => [node, mean([...wishesOn(node, [side]), { row: node.row, weight: 0.01 }])]),
    );
    const flipFlops = column.filter(({ part }) => part?.source.flop);
    column.sort((a, b) => keys.get(a)! - keys.get(b)!);
    // The bits of a register stay in their order.
    for (const [at, { part }] of column.entries()) if (part?.source.flop) column[at] = flipFlops.shift()!;
    place(column, [side], mean);
  };

  const backwards = columns.toReversed();
  for (const column of columns) place(column, [], mean);
  let best: { crossings: number; columns: Node[][] } | undefined;
  for (let sweep = 0; sweep < 2 * SWEEPS && best?.crossings !== 0; sweep++) {
    for (const column of sweep % 2 ? columns : backwards) sort(column, sweep % 2 ? 'inputs' : 'outputs');
    columns.forEach(tradePins);
    const crossings = channels.reduce((sum, links) => sum + crossingsOf(links), 0);
    if (!best || crossings < best.crossings) best = { crossings, columns: columns.map((column) => [...column]) };
  }
  columns.forEach((column, at) => {
    column.splice(0, column.length, ...best!.columns[at]!);
    for (const node of column) node.row = 0;
    place(column, [], mean);
  });
  columns.forEach(tradePins);
  for (const column of backwards) place(column, ['outputs'], mean);
  for (const centre of [mean, mean, mean, median, median, median])
    for (const column of [...columns, ...backwards]) place(column, BOTH, centre);
}

/** Sorts the pins that are alike by where their wires come from. Those with a tag stay where they are. */
function trade(node: Node, driverOf: (end: End) => End | undefined): void {
  for (const set of node.part?.look.glyph.swaps ?? []) {
    const blocks = set.flatMap((pins) => {
      const ends = pins.map((pin) => node.inputs[pin]!).sort((a, b) => a.row - b.row);
      const rows = ends.flatMap((end) => driverOf(end) ?? []).map((end) => ({ row: rowOf(end), weight: 1 }));
      return rows.length ? { ends, key: mean(rows) } : [];
    });
    const places = blocks
      .map(({ ends }) => ends.map(({ row, x }) => ({ row, x })))
      .sort((a, b) => a[0]!.row - b[0]!.row);
    blocks.sort((a, b) => a.key - b.key);
    blocks.forEach(({ ends }, block) => ends.forEach((end, at) => Object.assign(end, places[block]![at])));
  }
}

function crossingsOf(links: readonly Link[]): number {
  const edges = links.flatMap(({ from, to }) => to.map((end) => [rowOf(from), rowOf(end)] as const));
  let crossings = 0;
  for (const a of edges) for (const b of edges) if (a[0] < b[0] && a[1] > b[1]) crossings++;
  return crossings;
}
