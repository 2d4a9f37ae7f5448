import { DirectedGraph } from 'graphology';

/** graphology orders integer-like keys numerically, so a facility's key has a prefix. */
export const nodeKey = (id: number): string => `f${id}`;
const nodeId = (key: string): number => Number(key.slice(1));

export interface Component {
  readonly members: readonly number[];
  /** Whether the members depend on themselves. */
  readonly cyclic: boolean;
}

/**
 * The strongly connected components of a graph whose edges point to what a node depends on, dependencies first.
 * This is Tarjan's algorithm with an explicit stack, since graphology's own overflows on long chains.
 */
export function dependencyOrder(graph: DirectedGraph): Component[] {
  const components: Component[] = [];
  const visits = new Map<string, { index: number; low: number; done: boolean }>();
  const open: string[] = [];
  const path: { node: string; pending: string[] }[] = [];
  const enter = (node: string): void => {
    visits.set(node, { index: visits.size, low: visits.size, done: false });
    open.push(node);
    path.push({ node, pending: graph.outNeighbors(node).reverse() });
  };

  graph.forEachNode((root) => {
    if (!visits.has(root)) enter(root);
    for (let frame = path.at(-1); frame; frame = path.at(-1)) {
      const visit = visits.get(frame.node)!;
      const next = frame.pending.at(-1);
      if (next === undefined) {
        path.pop();
        if (visit.low < visit.index) continue;
        const members = open.splice(open.lastIndexOf(frame.node));
        for (const member of members) visits.get(member)!.done = true;
        const cyclic = members.length > 1 || graph.hasEdge(frame.node, frame.node);
        components.push({ members: members.map(nodeId).reverse(), cyclic });
      } else if (!visits.has(next)) enter(next);
      else {
        const other = visits.get(next)!;
        if (!other.done) visit.low = Math.min(visit.low, other.low);
        frame.pending.pop();
      }
    }
  });
  return components;
}

/** The same for a graph that is given by its edges. */
export function componentsOf(edges: Iterable<readonly [from: number, to: number]>): Component[] {
  const graph = new DirectedGraph();
  for (const [from, to] of edges) graph.mergeEdge(nodeKey(from), nodeKey(to));
  return dependencyOrder(graph);
}

/** Adds an item to the list that a map keeps under a key. */
export function addTo<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}

export function groupBy<Key, Item>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) addTo(groups, keyOf(item), item);
  return groups;
}

/** `dependencyOrder` for the nodes from 0 up, each with the list of those that it depends on. */
export function groupsInOrder(dependencies: readonly (readonly number[])[]): ReturnType<typeof dependencyOrder> {
  const graph = new DirectedGraph();
  for (const node of dependencies.keys()) graph.addNode(nodeKey(node));
  dependencies.forEach((others, node) => others.forEach((other) => graph.mergeEdge(nodeKey(node), nodeKey(other))));
  return dependencyOrder(graph);
}
