/** Finds addresses beyond a memory's last word, where the reference would come upon them. */
import {
  allOf,
  bitLength,
  type Design,
  type Expr,
  type FacilityId,
  facilityOf,
  gate,
  isBelow,
  not,
  operandsOf,
  slice,
  zeroExtend,
} from '@decksmith/ir';
import type { Span } from '@decksmith/source';
import { isSet, type Order, set, when } from '../orders.ts';
import type { Context } from './context.ts';

export interface Stray {
  /** One bit. */
  readonly condition: Expr;
  readonly memory: FacilityId;
  readonly address: Expr;
}

/** The bits of a place in a list, and of an address that is known to be in range. */
export const INDEX = 32;

export const asIndex = (address: Expr): Expr =>
  address.width > INDEX ? slice(address, 0, INDEX) : zeroExtend(address, INDEX);

/** Nothing if the address cannot stray, which is the usual case. */
export function strayOf(design: Design, memory: FacilityId, address: Expr, guards: readonly Expr[] = []): Stray[] {
  const { words } = facilityOf(design, memory, 'memory');
  if (mostOf(address) < words) return [];
  return [{ condition: allOf([...guards, not(isBelow(address, words))]), memory, address }];
}

/** No value of the expression is higher. */
function mostOf(expr: Expr): number {
  if (expr.op === 'const') return Number(expr.value);
  const top = expr.op === 'concat' ? expr.parts[0]! : undefined;
  if (top?.op !== 'const') return 2 ** expr.width - 1;
  const rest = expr.width - top.width;
  return top.value ? 2 ** (rest + bitLength(top.value)) - 1 : mostOf(slice(expr, 0, rest));
}

/** In the order of evaluation. A `mux` evaluates one side only, and an `and` ends at 0. */
export function straysIn(design: Design, exprs: readonly Expr[]): Stray[] {
  const strays: Stray[] = [];
  const guards: (() => Expr)[] = [];
  const within = (guard: () => Expr, expr: Expr): void => {
    guards.push(guard);
    visit(expr);
    guards.pop();
  };
  const visit = (expr: Expr): void => {
    if (expr.op === 'mux') {
      visit(expr.condition);
      within(() => expr.condition, expr.then);
      within(() => not(expr.condition), expr.otherwise);
    } else if (expr.op === 'and') {
      expr.operands.forEach((operand, at) => {
        if (at === 0) visit(operand);
        else within(() => isSet(gate('and', expr.operands.slice(0, at))), operand);
      });
    } else operandsOf(expr).forEach(visit);
    if (expr.op === 'read' && strayOf(design, expr.memory, expr.address).length)
      strays.push(
        ...strayOf(
          design,
          expr.memory,
          expr.address,
          guards.map((guard) => guard()),
        ),
      );
  };
  exprs.forEach(visit);
  return strays;
}

export function warnOfStrays(context: Context, strays: readonly Stray[], span: Span, rank: number): Order[] {
  return strays.flatMap(({ condition, memory, address }) => {
    const asked = context.storage.declare('shared', address.width);
    const alarm = context.once(
      (host) => {
        const word = host.read(asked);
        host.warn(rank, (warnings, cycle) =>
          warnings.strayAddress(span, context.design.facilities[memory]!, word, cycle),
        );
      },
      [set(asked, address)],
    );
    return when(condition, alarm);
  });
}
