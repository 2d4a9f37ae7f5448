/** What each effort may spend. Work is in the steps of `Work`, of which a core does about 200 million a second. */
import type { CoveringEffort } from './covering/solve.ts';
import type { ImproveEffort } from './improve.ts';

export type Effort = 'fast' | 'default' | 'best';

/** A fixed part, and a part for each connection of the given cubes. */
export type Allowance = readonly [number, number];

export interface Plan {
  /** The most primes that are listed, the steps of the diagram that finds them, and the work for their rows. */
  readonly primes: Allowance;
  readonly diagram: Allowance;
  readonly rows: Allowance;
  readonly covering: CoveringEffort;
  /** Where the primes cannot all be listed. */
  readonly improve: ImproveEffort;
  readonly sample: number;
}

/** For the questions of containment that are hard. */
export const RESERVE = { fast: 3e7, default: 4e8, best: 1e10 };

const FAST: Plan = {
  primes: [200, 2],
  diagram: [3000, 15],
  rows: [2e5, 1000],
  covering: { patience: 1, search: 2e6, proof: 0 },
  improve: { idleRounds: 1, idleWork: 1, variants: 1, work: 5e6 },
  sample: 0,
};

export const DEFAULT: Plan = {
  primes: [5000, 4],
  diagram: [1.5e4, 30],
  rows: [2e6, 3000],
  covering: { patience: 8, search: 1.2e7, proof: 0 },
  improve: { idleRounds: 2, idleWork: 1.5e6, variants: 3, work: 4e8 },
  sample: 0,
};

/** Most proofs are easy, and should not wait for a large diagram. */
const EASY_PROOF: Plan = {
  ...DEFAULT,
  covering: { patience: 10, search: 0, proof: 3e7 },
  improve: { idleRounds: 0, idleWork: 0, variants: 0, work: 0 },
  sample: 6e7,
};

const THOROUGH = { primes: [3e5, 0], diagram: [2e6, 0], rows: [2e8, 0] } as const;

const BEST: Plan = {
  ...THOROUGH,
  covering: { patience: 5000, search: 4e10, proof: 2e8 },
  improve: { idleRounds: 40, idleWork: 2e9, variants: 4, work: 2e9 },
  sample: 3e8,
};

const exactly = (work: number): Plan => ({
  ...THOROUGH,
  covering: { patience: 100, search: work / 20, proof: work },
  improve: { idleRounds: 4, idleWork: work, variants: 4, work: work / 8 },
  sample: work / 2,
});

/** The plans to follow in turn, until one proves its cover a minimum. */
export function plansFor(effort: Effort, exact: boolean): Plan[] {
  if (effort === 'fast') return exact ? [FAST, exactly(1e8)] : [FAST];
  if (effort === 'default') return exact ? [DEFAULT, EASY_PROOF, exactly(1e9)] : [DEFAULT];
  return exact ? [DEFAULT, EASY_PROOF, BEST, exactly(3e10)] : [DEFAULT, EASY_PROOF, BEST];
}
