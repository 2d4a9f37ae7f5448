/** Chooses the limbs that a function holds in its locals, which the engine can keep in the processor's registers. */
import { type Expr, operandsOf, type Ref } from '@decksmith/ir';
import { bodiesOf, expressionsOfOrder, type Order } from '../orders.ts';
import type { Layout } from './layout.ts';

/** The most that the outermost function loads when it starts and stores when it ends. */
const MOST_KEPT = 32;

export const addressOf = ({ addresses }: Layout, { facility, low }: Ref): number =>
  addresses[facility]! + 8 * (low >> 6);

export interface Locals {
  /** By the body of each function, the addresses of limbs that no other uses and nobody needs afterwards. */
  readonly own: ReadonlyMap<readonly Order[], readonly number[]>;
  /** Those that the outermost takes from memory, and gives back. */
  readonly kept: readonly number[];
}

export function localsOf(layout: Layout, outermost: readonly Order[], keepsTerminals: boolean): Locals {
  const uses = new Map<number, { variable: number; user: readonly Order[] | undefined; count: number }>();
  const visit = (orders: readonly Order[], user: readonly Order[]): void => {
    const note = (expr: Expr): void => {
      if (expr.op !== 'ref') return operandsOf(expr).forEach(note);
      const address = addressOf(layout, expr);
      const use = uses.get(address);
      if (!use) uses.set(address, { variable: expr.facility, user, count: 1 });
      else if (use.user === user) use.count++;
      else use.user = undefined;
    };
    for (const order of orders) {
      if (order.kind === 'set') order.target.forEach(note);
      expressionsOfOrder(order).forEach(note);
      for (const body of bodiesOf(order)) visit(body, order.kind === 'apart' ? body : user);
    }
  };
  visit(outermost, outermost);

  const own = new Map<readonly Order[], number[]>();
  const kept: { address: number; count: number }[] = [];
  for (const [address, { variable, user, count }] of uses) {
    const { lifetime } = layout.storage.variable(variable);
    if (!user || lifetime === 'shared') continue;
    if (lifetime === 'scratch' || (lifetime === 'terminal' && !keepsTerminals))
      (own.get(user) ?? own.set(user, []).get(user)!).push(address);
    else if (user === outermost && !keepsTerminals) kept.push({ address, count });
  }
  return {
    own,
    kept: kept
      .sort((a, b) => b.count - a.count)
      .slice(0, MOST_KEPT)
      .map(({ address }) => address),
  };
}
