/**
 * Settles terminals that read their own bits without going round until nothing changes, which costs a pass for each
 * bit that a carry travels. Drivers that give different bits are put in order. One that reads only its own next lower
 * bit gives `g` for a 0 there and `p` for a 1; wherever `g` implies `p`, its bits are the carries of the sum `g + p`.
 */
import {
  add,
  addTo,
  asRefs,
  componentsOf,
  concat,
  constant,
  type Expr,
  gate,
  mapOperands,
  mux,
  not,
  ones,
  overlaps,
  placeParts,
  type Ref,
  slice,
  visitExpr,
} from '@decksmith/ir';
import { differ, isSet, type Order, set, when } from '../orders.ts';
import type { Storage } from '../storage.ts';
import type { Share } from './shares.ts';
import { grafted, type Place } from './tree.ts';

export type Driver = Share & { readonly place: Place | undefined };

/**
 * Undefined if some drivers read each other.
 * @param drivers Of terminals that start at 0. No two give the same bit at once.
 */
export function chained(storage: Storage, drivers: readonly Driver[]): Order[] | undefined {
  const bitsOf = ({ facility, low, width }: Ref): string[] =>
    Array.from({ length: width }, (_, at) => `${facility} ${low + at}`);
  const [givers, own] = [new Map<string, number[]>(), new Set(drivers.map(({ part }) => part.facility))];
  drivers.forEach(({ part }, at) => bitsOf(part).forEach((bit) => addTo(givers, bit, at)));
  const giversOf = (exprs: readonly Expr[]): Set<number> =>
    new Set(
      exprs
        .flatMap(refsIn)
        .filter(({ facility }) => own.has(facility))
        .flatMap(bitsOf)
        .flatMap((bit) => givers.get(bit) ?? []),
    );
  if (drivers.some(({ place }, at) => giversOf(subjectsOf(place)).has(at))) return undefined;

  const edges = drivers.flatMap(({ value, place }, at) =>
    [...giversOf([value, ...subjectsOf(place)])].map((other) => [at, other] as const),
  );
  const root = drivers.length;
  const components =
    root === 1
      ? [{ members: [0], cyclic: edges.length > 0 }]
      : componentsOf([...drivers.map((_, at) => [root, at] as const), ...edges]).slice(0, -1);
  if (components.some(({ members }) => members.length > 1)) return undefined;
  return components.flatMap(({ members, cyclic }) => {
    const driver = drivers[members[0]!]!;
    return grafted([
      { place: driver.place, orders: cyclic ? rippled(storage, driver) : [set(driver.part, driver.value)] },
    ]);
  });
}

const subjectsOf = (place: Place | undefined): Expr[] =>
  place ? [place.fork.subject, ...subjectsOf(place.fork.place)] : [];

function refsIn(expr: Expr): Ref[] {
  const refs: Ref[] = [];
  visitExpr(expr, (part) => part.op === 'ref' && refs.push(part));
  return refs;
}

function rippled(storage: Storage, { part, value }: Driver): Order[] {
  const before = storage.scratch(part.width);
  const slowly: Order = {
    kind: 'repeat',
    body: [set(before, part), set(part, value)],
    condition: differ(before, part),
  };
  const [ifZero, ifOne] = [0n, ones(part.width - 1)].map((below) => assuming(value, part, below));
  if (!ifZero || !ifOne) return [slowly];
  const [g, p] = [storage.scratch(part.width), storage.scratch(part.width)];
  const carries = gate('or', [g, gate('and', [p, not(add(g, p))])]);
  return [set(g, ifZero), set(p, ifOne), ...when(isSet(gate('and', [g, not(p)])), [slowly], [set(part, carries)])];
}

/** The value with `below` in place of its own bits moved up by one. Undefined if it reads them in any other way. */
function assuming(value: Expr, own: Ref, below: bigint): Expr | undefined {
  const readsOwn = (expr: Expr): boolean => refsIn(expr).some((bits) => overlaps(bits, own));
  const faults: Expr[] = [];
  const change = (expr: Expr): Expr => {
    if (!readsOwn(expr)) return expr;
    if (expr.op === 'not' || expr.op === 'and' || expr.op === 'or' || expr.op === 'xor')
      return mapOperands(expr, change);
    if (expr.op === 'mux' && !readsOwn(expr.condition))
      return mux(expr.condition, change(expr.then), change(expr.otherwise));
    const [first, upper] = [slice(expr, 0, 1), own.width > 1 ? asRefs(slice(expr, 1, own.width - 1)) : undefined];
    const isMoved =
      upper &&
      placeParts(upper).every(({ part, offset }) => part.facility === own.facility && part.low === own.low + offset);
    if (!isMoved || readsOwn(first)) faults.push(expr);
    return concat([constant(below, own.width - 1), first]);
  };
  const result = change(value);
  return faults.length ? undefined : result;
}
