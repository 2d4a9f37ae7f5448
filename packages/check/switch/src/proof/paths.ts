/**
 * Where a node of a network of switches is joined to a source, as a function of what closes the switches.
 *
 * Nodes are eliminated as in Gauss's method, those with the fewest neighbours first: each pair of a node's neighbours gets
 * a switch that stands for the way through it. So a chain, a tree or a series-parallel network takes linear work.
 */
import type { NodeId } from '@decksmith/ir';
import { type Aig, type Literal, LOW } from '@decksmith/logic';

export type Switch = readonly [NodeId, NodeId, Literal];

/**
 * @param sources For each node, where it has a source of its own.
 * @param mayGoOn Is asked as the graph grows. After a no, the result leaves out some paths.
 */
export function reachedFrom(
  aig: Aig,
  sources: ReadonlyMap<NodeId, Literal>,
  switches: readonly Switch[],
  mayGoOn: () => boolean,
): Map<NodeId, Literal> {
  const reached = new Map(sources);
  const links = new Map([...sources.keys()].map((node) => [node, new Map<NodeId, Literal>()]));
  const link = (one: NodeId, other: NodeId, isClosed: Literal): void => {
    if (one === other || isClosed === LOW) return;
    const either = aig.or(links.get(one)!.get(other) ?? LOW, isClosed);
    links.get(one)!.set(other, either);
    links.get(other)!.set(one, either);
  };
  const pass = (from: NodeId, to: NodeId, isClosed: Literal): void =>
    void reached.set(to, aig.or(reached.get(to)!, aig.and(reached.get(from)!, isClosed)));
  for (const [one, other, isClosed] of switches) link(one, other, isClosed);

  const eliminated: [NodeId, [NodeId, Literal][]][] = [];
  for (let degree = 1; links.size > 0; degree = Math.ceil(1.2 * degree)) {
    const queue = [...links.keys()];
    for (const node of queue) {
      const own = links.get(node);
      if (!own || own.size > degree) continue;
      const neighbours = [...own];
      neighbours.forEach(([neighbour, isClosed], at) => {
        pass(node, neighbour, isClosed);
        links.get(neighbour)!.delete(node);
        queue.push(neighbour);
        if (!mayGoOn()) return;
        for (const [other, isAlsoClosed] of neighbours.slice(0, at))
          link(neighbour, other, aig.and(isClosed, isAlsoClosed));
      });
      links.delete(node);
      eliminated.push([node, neighbours]);
    }
  }
  for (const [node, neighbours] of eliminated.reverse())
    for (const [neighbour, isClosed] of neighbours) pass(neighbour, node, isClosed);
  return reached;
}
