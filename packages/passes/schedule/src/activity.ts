/** The conditions under which stages are passed. In a clock cycle, those that hold lie on one path. */
import { allOf, anyOf, type Expr } from '@decksmith/ir';
import type { Origin } from './flow.ts';
import type { Signal, Wiring } from './wiring.ts';

interface Fork {
  readonly parent: Activity;
  readonly size: number;
}

export interface Activity {
  readonly signal: Signal;
  /** It is one of the ways on from a stage, and `test` picks it. */
  readonly branch?: { readonly fork: Fork; readonly test: Signal };
  /** It is the OR of these, which may yet meet the rest of their forks. */
  readonly parts?: readonly Activity[];
}

/** Beyond so many, an OR is not taken apart again. */
const MOST_PARTS = 64;

/** @param tests One and only one of them is 1. */
export function fork(wiring: Wiring, parent: Activity, tests: readonly Signal[], origin: Origin): Activity[] {
  const shared = { parent, size: tests.length };
  return tests.map((test) => ({
    signal: wiring.signal(origin, 'on', 1, () => allOf([parent.signal(), test()])),
    branch: { fork: shared, test },
  }));
}

/** The fewest with the same OR: all the branches of a fork are its parent. */
export function fewest(activities: readonly Activity[]): Activity[] {
  const kept = new Set<Activity>();
  const byFork = new Map<Fork, Set<Activity>>();
  const pending = [...activities];
  for (const activity of pending) {
    if (activity.parts) pending.push(...activity.parts);
    else kept.add(activity);
    const at = activity.branch?.fork;
    if (!at) continue;
    const met = byFork.set(at, (byFork.get(at) ?? new Set<Activity>()).add(activity)).get(at)!;
    if (met.size < at.size) continue;
    for (const branch of met) kept.delete(branch);
    byFork.delete(at);
    pending.push(at.parent);
  }
  return [...kept];
}

export const anyActive = (activities: readonly Activity[]): Expr => anyOf(activities.map(({ signal }) => signal()));

export function join(wiring: Wiring, activities: readonly Activity[], origin: Origin): Activity {
  if (activities.length === 1) return activities[0]!;
  const parts = fewest(activities);
  if (parts.length === 1) return parts[0]!;
  const signal = wiring.signal(origin, 'on', 1, () => anyActive(parts.length < activities.length ? parts : activities));
  return parts.length <= MOST_PARTS ? { signal, parts } : { signal };
}

/** A condition for each group, which need only be right while one of them is active. Within a fork, its tests do. */
export function tellApart(groups: readonly (readonly Activity[])[]): Signal[] {
  const merged = groups.map(fewest);
  const at = merged[0]![0]!.branch?.fork;
  const isLocal = at && merged.every((group) => group.every(({ branch }) => branch?.fork === at));
  return merged.map((group, index) => () => {
    if (isLocal) return anyOf(group.map(({ branch }) => branch!.test()));
    return anyActive(group.length < groups[index]!.length ? group : groups[index]!);
  });
}
