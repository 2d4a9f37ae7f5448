/**
 * The search for a small cover. Mapping sees the whole circuit but only the structures that it is given; resubstitution
 * sees only a window but any structure. So they take turns, with the circuit restructured in between.
 */
import { type Circuit, type Effort, gateCount, type Script } from '@decksmith/optimize';
import { coverOf } from './covering/covering.ts';
import { Mapped } from './mapped/mapped.ts';
import { Plans } from './mapped/plans.ts';
import { resubstituteCells } from './mapped/resubstitute.ts';
import type { Target } from './target.ts';

/**
 * Rounds are free until they have taken `work`, in gates, or are `free` in number. More follow, up to `most`, while each
 * gains the share `gain`.
 */
const SEARCHES: Record<Effort, { work: number; free: number; most: number; gain: number }> = {
  fast: { work: 0, free: 0, most: 0, gain: 1 },
  default: { work: 4000, free: 2, most: 6, gain: 0.01 },
  best: { work: 6e5, free: 400, most: 400, gain: 0.0005 },
};

/** A walk that has not bettered the best for so many rounds goes back to it. */
const PATIENCE = 12;

export function cover(versions: readonly Circuit[], target: Target, script: Script): Mapped {
  const choices = script.choices(versions, target.goal);
  script.tell(`mapping, ${gateCount(versions[0]!)} gates`);
  const cutsPerNode = script.effort === 'fast' ? 8 : script.effort === 'best' ? 16 : 12;
  return Mapped.of(choices, coverOf(choices, target, { cutsPerNode, flowRounds: 2, exactRounds: 2 }), target);
}

export function smallestCover(versions: readonly Circuit[], target: Target, script: Script): Mapped {
  const { constraints, random, effort } = script;
  const plans = new Plans(target.matcher);
  const resubstitute = (mapped: Mapped, temperature: number, leaves: number, above: number): Mapped => {
    script.tell(`resubstituting cells, area ${Math.round(mapped.area)}`);
    return resubstituteCells(mapped, plans, {
      size: script.windowSize(leaves, above),
      temperature,
      constraints,
      random,
    });
  };
  const improve = (mapped: Mapped): Mapped =>
    effort === 'fast'
      ? resubstitute(mapped, 0, 8, 4)
      : resubstitute(resubstitute(mapped, effort === 'best' ? 0.3 : 0, 8, 4), 0, 10, 6);

  const first = cover(versions, target, script);
  let present = improve(first);
  let best = present.area <= first.area ? present : first;
  const { work, free, most, gain } = SEARCHES[effort];
  const freeRounds = Math.min(free, work / (gateCount(versions[0]!) + 1) - 1);
  for (
    let round = 0, lastArea = first.area, idle = 0;
    round < most && (round < freeRounds || best.area < lastArea * (1 - gain));
    round++
  ) {
    lastArea = best.area;
    const isStuck = ++idle % PATIENCE === 0;
    const circuit = (isStuck ? best : present).asCircuit();
    const other = idle % 4 === 0 ? script.shake(circuit) : script.wander(circuit);
    present = improve(cover([other, circuit], target, script));
    if (present.area < best.area) idle = 0;
    if (present.area <= best.area) best = present;
  }
  return best;
}
