/**
 * Gives each part a column, so that all wires run to the right. A connection that cannot is taken off its wire, and is
 * then made by name: from a flip-flop back into the logic before the flip-flops, around any other loop, and where a chain
 * of gates would make the sheet too wide.
 */
import { groupBy } from '@decksmith/ir';
import { largest } from '../svg.ts';
import type { Node, Wire } from './sheet.ts';

/** Names stand on both sides of a gate, so long ones leave room for fewer columns. */
function mostColumns(wires: readonly Wire[]): number {
  const lengths = wires.map(({ name }) => name.length).sort((a, b) => a - b);
  const usual = lengths[Math.floor(0.75 * lengths.length)] ?? 0;
  return Math.max(4, Math.min(8, Math.floor(2100 / (100 + 12 * usual))));
}

const isFlipFlop = (node: Node): boolean => node.part?.source.flop !== undefined;

export function assignColumns(nodes: readonly Node[], wires: readonly Wire[]): void {
  const leaving = groupBy(wires, ({ from }) => from.node);
  const wiresOf = (node: Node): Wire[] => leaving.get(node) ?? [];
  const readersOf = (node: Node): Node[] => wiresOf(node).flatMap(({ to }) => to.map((end) => end.node));
  const unwire = (node: Node, isCut: (reader: Node) => boolean): void => {
    for (const wire of wiresOf(node)) wire.to = wire.to.filter((end) => !isCut(end.node));
  };

  const flipFlops = nodes.filter(isFlipFlop);
  const before = new Set(flipFlops);
  for (const node of before) for (const other of nodes) if (readersOf(other).includes(node)) before.add(other);
  for (const node of flipFlops) unwire(node, (reader) => before.has(reader));

  // A sheet is small, so this may recurse. Readers come out first.
  const [order, open] = [new Set<Node>(), new Set<Node>()];
  const visit = (node: Node): void => {
    if (order.has(node)) return;
    open.add(node);
    unwire(node, (reader) => open.has(reader));
    readersOf(node).forEach(visit);
    open.delete(node);
    order.add(node);
  };
  for (const node of [...nodes.filter(({ part }) => part!.source.type.kind !== 'cell'), ...nodes]) visit(node);

  const most = mostColumns(wires);
  const depths = new Map<Node, number>();
  const depthAfter = (node: Node): number => largest(readersOf(node).map((reader) => depths.get(reader)! + 1));
  const settle = (node: Node): void => {
    unwire(node, (reader) => depths.get(reader)! + 1 >= most);
    depths.set(node, depthAfter(node));
  };
  for (const node of order) if (!before.has(node)) settle(node);
  flipFlops.forEach(settle);
  const shared = largest(flipFlops.map((node) => depths.get(node)!));
  for (const node of flipFlops) depths.set(node, shared);
  for (const node of order) if (before.has(node) && !isFlipFlop(node)) settle(node);

  const deepest = largest([...depths.values()]);
  for (const node of nodes) node.column = deepest - depths.get(node)!;
  for (const node of [...order].reverse()) if (!isFlipFlop(node)) pullLeft(node, wires, readersOf(node).length ? 1 : 0);
}

/** Moves a node towards its drivers while that shortens more wires than it lengthens. */
function pullLeft(node: Node, wires: readonly Wire[], lengthened: number): void {
  const entering = wires.filter(({ to }) => to.some((end) => end.node === node));
  const first = largest(entering.map(({ from }) => from.node.column + 1));
  const isShortened = ({ to }: Wire): boolean => to.every((end) => end.node === node || end.node.column < node.column);
  while (node.column > first && entering.filter(isShortened).length > lengthened) node.column--;
}
