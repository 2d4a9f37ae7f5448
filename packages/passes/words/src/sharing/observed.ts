import { addTo, type Equations, type Expr, type FacilityId, visitExpr } from '@decksmith/ir';

/** The memories, and the facilities that they or the outputs depend on, in this cycle or a later one. */
export function observedFacilities({ outputs, terminals, transfers, stores }: Equations): Set<FacilityId> {
  const reads = new Map<FacilityId, Expr[]>();
  for (const { target, source } of [...terminals, ...transfers]) addTo(reads, target.facility, source);
  for (const { target, condition } of transfers) addTo(reads, target.facility, condition);
  for (const { memory, condition, address, source } of stores)
    for (const expr of [condition, address, source]) addTo(reads, memory, expr);

  const observed = new Set(stores.map(({ memory }) => memory));
  const observe = (expr: Expr): void => visitExpr(expr, (part) => part.op === 'ref' && observed.add(part.facility));
  for (const { value } of outputs) observe(value);
  for (const facility of observed) reads.get(facility)?.forEach(observe);
  return observed;
}
