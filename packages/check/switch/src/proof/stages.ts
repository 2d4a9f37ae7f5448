import { componentsOf, type NodeId } from '@decksmith/ir';
import { otherEnd, type Wiring } from '../wiring.ts';

/** Groups that control each other. A group is the nodes that transistors can join without passing a fixed one. */
export interface Stage {
  readonly groups: readonly (readonly NodeId[])[];
  readonly cyclic: boolean;
}

/** Each stage comes after those that control it. */
export function stagesOf({ channels, drivers }: Wiring, isFixed: (node: NodeId) => boolean): Stage[] {
  const groups: NodeId[][] = [];
  const groupOf = new Map<NodeId, number>();
  for (const seed of channels.keys()) {
    if (isFixed(seed) || groupOf.has(seed)) continue;
    const members = new Set([seed]);
    for (const node of members) {
      groupOf.set(node, groups.length);
      for (const transistor of channels[node]!) {
        const other = otherEnd(transistor, node);
        if (!isFixed(other)) members.add(other);
      }
    }
    groups.push([...members]);
  }

  // The fixed nodes count as one more group, on which all others depend.
  const outside = groups.length;
  const edges = groups.flatMap((members, group) => {
    const controls = members.flatMap((node) => [
      ...channels[node]!.map(({ gate }) => gate),
      ...drivers[node]!.flatMap(({ inputs }) => inputs),
    ]);
    const others = new Set([outside, ...controls.map((node) => groupOf.get(node) ?? outside)]);
    return [...others].map((other) => [group, other] as const);
  });
  return componentsOf(edges)
    .filter(({ members }) => members[0] !== outside)
    .map(({ members, cyclic }) => ({ groups: members.map((group) => groups[group]!), cyclic }));
}
