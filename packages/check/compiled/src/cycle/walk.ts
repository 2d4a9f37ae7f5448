/**
 * Turns a graph with any edges into orders. An edge forward is a jump. One that leads back, or into another piece of a
 * graph that is too large for one function, notes its node in a variable, from which a loop goes on.
 */
import { less, ones } from '@decksmith/ir';
import { type Exit, successorsOf } from '@decksmith/schedule';
import { differ, type GraphNode, number, type Order, set, sizeOf, when } from '../orders.ts';
import type { Storage } from '../storage.ts';

export interface WalkNode {
  readonly orders: readonly Order[];
  readonly exit: Exit;
}

/** Operations in a piece. */
const PIECE = 12_000;
const BITS = 32;

export function walk(storage: Storage, nodes: readonly WalkNode[]): Order[] {
  const starts = [0];
  let size = 0;
  const pieceOf = nodes.map(({ orders, exit }, at) => {
    const own = sizeOf(orders) + sizeOf(exitOrders(exit, 0, () => [])) + 2;
    if (size && size + own > PIECE) [size] = [0, starts.push(at)];
    size += own;
    return starts.length - 1;
  });
  const isNear = (from: number, to: number): boolean => to > from && pieceOf[to] === pieceOf[from];
  const entries = new Set(nodes.flatMap(({ exit }, from) => successorsOf(exit).filter((to) => !isNear(from, to))));
  const end = nodes.length;
  if (!entries.size) {
    const graph = nodes.map(({ orders, exit }) => ({
      orders,
      exit: exitOrders(exit, end, (to) => [{ kind: 'goto', to }]),
    }));
    return [{ kind: 'graph', nodes: graph }];
  }

  const next = storage.scratch(BITS);
  const pieces = starts.flatMap((first, piece) => {
    const last = starts[piece + 1] ?? end;
    const goto = (to: number): Order => ({ kind: 'goto', to: to - first + 1 });
    const own = nodes.slice(first, last);
    const cases = own.flatMap((_, at) =>
      at && entries.has(first + at)
        ? [{ patterns: [{ value: BigInt(first + at), care: ones(BITS) }], body: [goto(first + at)] }]
        : [],
    );
    const graph: GraphNode[] = [
      { orders: [], exit: [{ kind: 'switch', subject: next, cases, otherwise: [goto(first)] }] },
      ...own.map(({ orders, exit }, at) => ({
        orders,
        exit: exitOrders(exit, end, (to) => (isNear(first + at, to) ? [goto(to)] : [set(next, to), goto(last)])),
      })),
    ];
    const body: Order[] = [{ kind: 'graph', nodes: graph }];
    if (starts.length === 1) return body;
    return when(less(next, number(first, BITS)), [], when(less(next, number(last, BITS)), [{ kind: 'apart', body }]));
  });
  return [set(next, 0), { kind: 'repeat', body: pieces, condition: differ(next, number(end, BITS)) }];
}

function exitOrders(exit: Exit, end: number, goto: (to: number) => Order[]): readonly Order[] {
  switch (exit.kind) {
    case 'goto':
      return goto(exit.to);
    case 'if':
      return [{ kind: 'if', condition: exit.condition, then: goto(exit.then), otherwise: goto(exit.otherwise) }];
    case 'select': {
      const cases = exit.cases.map(({ patterns, to }) => ({ patterns, body: goto(to) }));
      return [{ kind: 'switch', subject: exit.subject, cases, otherwise: goto(exit.otherwise) }];
    }
    case 'end':
      return goto(end);
  }
}
