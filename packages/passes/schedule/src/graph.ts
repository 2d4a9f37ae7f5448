/** A flow while it is built, and the clean-up that finishes it. */
import type { Effect } from '@decksmith/ir';
import { type Exit, type FlowNode, mapSuccessors, type Origin, successorsOf } from './flow.ts';

interface Draft {
  readonly effects: Effect[];
  exit: Exit;
  readonly origin: Origin;
}

export class Graph {
  readonly nodes: Draft[] = [];

  add(origin: Origin, exit: Exit = { kind: 'end' }): number {
    return this.nodes.push({ effects: [], exit, origin }) - 1;
  }

  /** The first node from here on that does something. Every node on the way is made to lead straight to it. */
  skipEmpty(from: number): number {
    const passed: Draft[] = [];
    let at = from;
    for (let node = this.nodes[at]!; node.exit.kind === 'goto' && !node.effects.length; node = this.nodes[at]!) {
      passed.push(node);
      at = node.exit.to;
    }
    for (const node of passed) node.exit = { kind: 'goto', to: at };
    return at;
  }

  /** What can be reached from a node, with each straight run as one node. */
  finish(entry: number): FlowNode[] {
    const { nodes } = this;
    const successors = (at: number): number[] => successorsOf(nodes[at]!.exit);
    for (const at of reversePostorder(entry, successors).reverse()) {
      const exit = mapSuccessors(nodes[at]!.exit, (to) => this.skipEmpty(to));
      const [only, other] = new Set(successorsOf(exit));
      nodes[at]!.exit = only !== undefined && other === undefined ? { kind: 'goto', to: only } : exit;
    }
    const order = reversePostorder(this.skipEmpty(entry), successors);
    const arrivals = new Int32Array(nodes.length);
    for (const at of order) for (const to of successors(at)) arrivals[to]!++;
    const absorbed = new Set<number>();
    for (const at of order) {
      const node = nodes[at]!;
      while (!absorbed.has(at) && node.exit.kind === 'goto' && arrivals[node.exit.to] === 1) {
        const next = nodes[node.exit.to]!;
        absorbed.add(node.exit.to);
        for (const effect of next.effects) node.effects.push(effect);
        node.exit = next.exit;
      }
    }
    const kept = order.filter((at) => !absorbed.has(at));
    const places = new Map(kept.map((at, place) => [at, place]));
    return kept.map((at) => ({ ...nodes[at]!, exit: mapSuccessors(nodes[at]!.exit, (to) => places.get(to)!) }));
  }
}

/** A node's first successor comes before its others, where nothing else decides. Each node is asked once. */
export function reversePostorder(entry: number, successors: (node: number) => number[]): number[] {
  const order: number[] = [];
  const seen = new Set([entry]);
  const stack = [{ node: entry, left: successors(entry) }];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const next = top.left.pop();
    if (next === undefined) order.push(stack.pop()!.node);
    else if (!seen.has(next)) {
      seen.add(next);
      stack.push({ node: next, left: successors(next) });
    }
  }
  return order.reverse();
}
