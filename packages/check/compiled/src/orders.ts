/**
 * The form between a design and its code: orders that are carried out one after another, and change variables and
 * memories in place. Their expressions are the design's, and refer to `Storage` where those refer to facilities.
 */
import {
  add,
  constant,
  equal,
  type Expr,
  isOnes,
  isZero,
  not,
  operandsOf,
  type Pattern,
  type Ref,
} from '@decksmith/ir';

export interface GraphNode {
  readonly orders: readonly Order[];
  /** Only these may hold a `goto`, and every way through them ends in one. */
  readonly exit: readonly Order[];
}

export type Order =
  /** The whole source is evaluated first. */
  | { readonly kind: 'set'; readonly target: readonly Ref[]; readonly source: Expr }
  /** Bits of a word from `low` up, which are whole limbs. Beyond the last word it does nothing. */
  | {
      readonly kind: 'write';
      readonly memory: number;
      readonly address: Expr;
      readonly low: number;
      readonly source: Expr;
    }
  | {
      readonly kind: 'if';
      readonly condition: Expr;
      readonly then: readonly Order[];
      readonly otherwise: readonly Order[];
    }
  /** Takes the first case that has a matching pattern. */
  | {
      readonly kind: 'switch';
      readonly subject: Expr;
      readonly cases: readonly { readonly patterns: readonly Pattern[]; readonly body: readonly Order[] }[];
      readonly otherwise: readonly Order[];
    }
  /** Once, and again while the condition is 1. */
  | { readonly kind: 'repeat'; readonly body: readonly Order[]; readonly condition: Expr }
  /** Starts at the first node. */
  | { readonly kind: 'graph'; readonly nodes: readonly GraphNode[] }
  /** To a later node of the innermost graph. One past the last leaves it. */
  | { readonly kind: 'goto'; readonly to: number }
  /** Calls the handler with this index, in JavaScript. */
  | { readonly kind: 'alarm'; readonly index: number }
  /** A function of its own. */
  | { readonly kind: 'apart'; readonly body: readonly Order[] };

export const number = (value: number, width: number): Expr => constant(BigInt(value), width);
export const differ = (left: Expr, right: Expr): Expr => not(equal(left, right));
export const isSet = (value: Expr): Expr => (value.width === 1 ? value : differ(value, number(0, value.width)));
export const is = (value: Expr, wanted: number): Expr => equal(value, number(wanted, value.width));

export function set(target: Ref, source: Expr | number): Order {
  return { kind: 'set', target: [target], source: typeof source === 'number' ? number(source, target.width) : source };
}

export const increase = (counter: Ref, by = 1): Order =>
  set(counter, add(counter, constant(BigInt.asUintN(counter.width, BigInt(by)), counter.width)));

export const write = (memory: number, address: Expr, source: Expr): Order => ({
  kind: 'write',
  memory,
  address,
  low: 0,
  source,
});

export function when(condition: Expr, then: readonly Order[], otherwise: readonly Order[] = []): readonly Order[] {
  if (isOnes(condition)) return then;
  if (isZero(condition)) return otherwise;
  return then.length || otherwise.length ? [{ kind: 'if', condition, then, otherwise }] : [];
}

/** For each index below a count, which is not 0. */
export function forEach(index: Ref, count: Expr, body: readonly Order[]): Order[] {
  return [set(index, 0), { kind: 'repeat', body: [...body, increase(index)], condition: differ(index, count) }];
}

/** The expressions that an order itself evaluates. */
export function expressionsOfOrder(order: Order): readonly Expr[] {
  switch (order.kind) {
    case 'set':
      return [order.source];
    case 'write':
      return [order.address, order.source];
    case 'if':
    case 'repeat':
      return [order.condition];
    case 'switch':
      return [order.subject];
    case 'graph':
    case 'goto':
    case 'alarm':
    case 'apart':
      return [];
  }
}

export function bodiesOf(order: Order): readonly (readonly Order[])[] {
  switch (order.kind) {
    case 'if':
      return [order.then, order.otherwise];
    case 'switch':
      return [...order.cases.map(({ body }) => body), order.otherwise];
    case 'repeat':
    case 'apart':
      return [order.body];
    case 'graph':
      return order.nodes.flatMap(({ orders, exit }) => [orders, exit]);
    case 'set':
    case 'write':
    case 'goto':
    case 'alarm':
      return [];
  }
}

export function sizeOfExpr(expr: Expr): number {
  let size = Math.ceil(expr.width / 64);
  for (const operand of operandsOf(expr)) size += sizeOfExpr(operand);
  return size;
}

/** In operations, leaving out what stands apart. */
export function sizeOf(orders: readonly Order[]): number {
  let size = orders.length;
  for (const order of orders) {
    for (const expr of expressionsOfOrder(order)) size += sizeOfExpr(expr);
    if (order.kind !== 'apart') for (const body of bodiesOf(order)) size += sizeOf(body);
  }
  return size;
}
