/**
 * The search for a small cover. Mapping sees the whole circuit but only the structures that it is given; resubstitution
 * sees only a window but any structure. So they take turns, with the circuit restructured in between.
 */
import { type Circuit, type Effort, gateCount, type Script } from '@decksmith/optimize';
import { type CoveringOptions, coverOf } from './covering/covering.ts';
import { Mapped } from './mapped/mapped.ts';
import { Plans } from './mapped/plans.ts';
import { resubstituteCells } from './mapped/resubstitute.ts';
import type { Target } from './target.ts';

interface Search {
  /** The rounds for a circuit of so many gates. A small one gets many, since they cost little and one bad cell matters. */
  readonly rounds: (gates: number) => number;
  /** More follow, up to `most` in all, while each gains this share. */
  readonly gain: number;
  readonly most: number;
  readonly covering: CoveringOptions;
}

const QUICK: CoveringOptions = { cutsPerNode: 8, flowRounds: 1, exactRounds: 2 };
const SEARCHES: Record<Effort, Search> = {
  fast: { rounds: () => 0, gain: 1, most: 0, covering: QUICK },
  default: { rounds: (gates) => Math.min(24, (265 / gates) ** 2), gain: 0.02, most: 6, covering: QUICK },
  best: {
    rounds: (gates) => Math.min(400, 1.5e5 / gates),
    gain: 0.001,
    most: 60,
    covering: { cutsPerNode: 14, flowRounds: 2, exactRounds: 2 },
  },
};

/** A walk that has not bettered the best for so many rounds goes back to it. */
const PATIENCE = 12;
const TEMPERATURE = 0.3;

export function cover(versions: readonly Circuit[], target: Target, script: Script): Mapped {
  const choices = script.choices(versions, target.goal);
  script.tell(`mapping, ${gateCount(versions[0]!)} gates`);
  return Mapped.of(
    choices,
    coverOf(
      choices,
      target,
      SEARCHES[target.goal === 'delay' && script.effort === 'default' ? 'best' : script.effort].covering,
    ),
    target,
  );
}

export function smallestCover(versions: readonly Circuit[], target: Target, script: Script): Mapped {
  const { constraints, random, effort } = script;
  const plans = new Plans(target.matcher);
  const resubstitute = (mapped: Mapped, temperature: number, isWide: boolean): Mapped => {
    script.tell(`resubstituting cells, area ${Math.round(mapped.area)}`);
    return resubstituteCells(mapped, plans, {
      size: script.windowSize(isWide),
      temperature,
      constraints,
      random,
    });
  };
  const improve = (mapped: Mapped, temperature: number): Mapped => {
    const once = resubstitute(mapped, temperature, false);
    return effort === 'fast' ? once : resubstitute(once, 0, effort === 'best');
  };

  const first = cover(versions, target, script);
  let present = improve(first, 0);
  let best = present.area <= first.area ? present : first;
  const { rounds, gain, most } = SEARCHES[effort];
  const planned = Math.floor(rounds(gateCount(versions[0]!) + 1));
  let [lastArea, idle] = [first.area, 0];
  for (
    let round = 0;
    best.area > 0 && (round < planned || (round < most && best.area < lastArea * (1 - gain)));
    round++
  ) {
    lastArea = best.area;
    const circuit = (++idle % PATIENCE === 0 ? best : present).asCircuit();
    const other = idle % 2 === 0 ? script.shake(circuit) : script.wander(circuit);
    present = improve(cover([other, circuit], target, script), TEMPERATURE);
    if (present.area < best.area) idle = 0;
    if (present.area <= best.area) best = present;
  }
  return best;
}
