import { type Expr, expressionsOfAct, type Facility, type FacilityId, visitExpr } from '@decksmith/ir';
import { successorsOf } from './flow.ts';
import type { Stage } from './stages.ts';

export const isGenerated = (facility: Facility): boolean => facility.kind === 'register' && facility.generated === true;

/** Adds the generated registers that some expressions read. */
export function noteReads(exprs: readonly Expr[], facilities: readonly Facility[], live: Set<FacilityId>): void {
  for (const expr of exprs)
    visitExpr(expr, (part) => part.op === 'ref' && isGenerated(facilities[part.facility]!) && live.add(part.facility));
}

/** By stage: the generated registers that may be read from there on, within the clock cycle, before they are assigned. */
export function liveRegisters(stages: readonly Stage[], facilities: readonly Facility[]): Set<FacilityId>[] {
  const all: Set<FacilityId>[] = Array<Set<FacilityId>>(stages.length);
  for (let at = stages.length - 1; at >= 0; at--) {
    const { steps, exit } = stages[at]!;
    const live = (all[at] = new Set(successorsOf(exit).flatMap((to) => [...all[to]!])));
    noteReads(exit.kind === 'if' ? [exit.condition] : exit.kind === 'select' ? [exit.subject] : [], facilities, live);
    for (const step of steps.toReversed()) {
      for (const { facility, width } of step.kind === 'assign' || step.kind === 'load' ? [step.target].flat() : [])
        if (width === facilities[facility]!.width) live.delete(facility);
      noteReads(step.kind === 'load' ? [step.address] : expressionsOfAct(step), facilities, live);
    }
  }
  return all;
}
