import fc from 'fast-check';
import { DirectedGraph } from 'graphology';
import { dependencyOrder, nodeKey } from '../src/index.ts';

function graphOf(edges) {
  const graph = new DirectedGraph();
  for (const [from, to] of edges) graph.mergeEdge(nodeKey(from), nodeKey(to));
  return graph;
}

test('components are the nodes that reach each other, and come after what they reach', () => {
  const property = fc.property(fc.array(fc.tuple(fc.nat(9), fc.nat(9)), { maxLength: 16, size: 'max' }), (edges) => {
    const reached = (start) => {
      const found = new Set(edges.filter(([from]) => from === start).map(([, to]) => to));
      for (const node of found) for (const [from, to] of edges) if (from === node) found.add(to);
      return found;
    };
    const order = dependencyOrder(graphOf(edges));
    const place = (node) => order.findIndex(({ members }) => members.includes(node));
    for (const [from, to] of edges) {
      expect(order[place(from)].cyclic).toBe(reached(from).has(from));
      expect(Math.sign(place(from) - place(to))).toBe(reached(to).has(from) ? 0 : 1);
    }
  });
  fc.assert(property, { seed: 1 });
});

test('a chain of 50,000 nodes needs no deep stack', () => {
  const order = dependencyOrder(graphOf(Array.from({ length: 49_999 }, (_, node) => [node, node + 1])));
  expect([order.length, order[0].members]).toEqual([50_000, [49_999]]);
});
