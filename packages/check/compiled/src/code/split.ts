/** Sets parts of large functions apart, since an optimizing compiler's time grows faster than a function's size. */
import { expressionsOfOrder, type Order, sizeOf, sizeOfExpr } from '../orders.ts';

/** Operations in a function. */
const MOST = 4000;
/** A call costs as much as a body of this size. */
const LEAST = 20;

interface Sized {
  readonly orders: readonly Order[];
  readonly size: number;
}

const apart = ({ orders }: Sized): Sized => ({ orders: [{ kind: 'apart', body: orders }], size: 1 });
const joined = (parts: readonly Sized[]): Sized => ({
  orders: parts.flatMap(({ orders }) => orders),
  size: parts.reduce((sum, { size }) => sum + size, 0),
});

export const split = (orders: readonly Order[]): readonly Order[] => fitList(orders).orders;

function fitList(orders: readonly Order[]): Sized {
  let parts = orders.map(fit);
  while (parts.length > 1 && joined(parts).size > MOST) {
    const runs: Sized[][] = [];
    let size = Infinity;
    for (const part of parts) {
      if (size + part.size > MOST) [size] = [0, runs.push([])];
      runs.at(-1)!.push(part);
      size += part.size;
    }
    parts = runs.map((run) => apart(joined(run)));
  }
  return joined(parts);
}

function fit(order: Order): Sized {
  let size = expressionsOfOrder(order).reduce((sum, expr) => sum + sizeOfExpr(expr), 1);
  /** Fits the bodies, and sets the largest apart until the rest are within a bound. */
  const fitted = (bodies: readonly (readonly Order[])[], most: number): (readonly Order[])[] => {
    const parts = bodies.map(fitList);
    size += parts.reduce((sum, part) => sum + part.size, 0);
    for (const at of size > most ? [...parts.keys()].sort((a, b) => parts[b]!.size - parts[a]!.size) : []) {
      if (size <= most || parts[at]!.size <= LEAST) break;
      size -= parts[at]!.size - 1;
      parts[at] = apart(parts[at]!);
    }
    return parts.map(({ orders }) => orders);
  };
  const changed = (): Order => {
    switch (order.kind) {
      case 'if': {
        const [then, otherwise] = fitted([order.then, order.otherwise], MOST);
        return { ...order, then: then!, otherwise: otherwise! };
      }
      case 'switch': {
        const bodies = fitted([...order.cases.map(({ body }) => body), order.otherwise], MOST);
        return {
          ...order,
          cases: order.cases.map(({ patterns }, at) => ({ patterns, body: bodies[at]! })),
          otherwise: bodies.at(-1)!,
        };
      }
      case 'repeat':
        return { ...order, body: fitted([order.body], Infinity)[0]! };
      case 'apart':
        return { ...order, body: split(order.body) };
      case 'graph': {
        const bodies = fitted(
          order.nodes.map(({ orders }) => orders),
          Infinity,
        );
        for (const { exit } of order.nodes) size += sizeOf(exit);
        return { ...order, nodes: order.nodes.map(({ exit }, at) => ({ orders: bodies[at]!, exit })) };
      }
      case 'set':
      case 'write':
      case 'goto':
      case 'alarm':
        return order;
    }
  };
  return { orders: [changed()], size };
}
