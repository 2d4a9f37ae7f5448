/**
 * Checks a result against its source by simulation. Both run on the same seeded stimulus; outputs are compared before
 * each edge and storage after it.
 *
 * 1. From the start, through the inputs alone, with resets where the result has one and random memory contents after
 *    the first stretch. This goes on while it reaches new states and transfers.
 * 2. With registers set from outside on both sides, to reach the rest and to try states that are far from the start.
 */
import type { Design, Setting } from '@decksmith/ir';
import type { Network, StorageFacts } from '@decksmith/logic';
import { type Diagnostic, Random } from '@decksmith/source';
import { type Coverage, Goals } from './coverage.ts';
import { type Difference, Lockstep } from './lockstep.ts';
import { Explorer } from './stimulus.ts';

export interface CheckOptions {
  /** The default is 1. */
  readonly seed?: number | undefined;
  /** The least number of cycles. The default is 512. */
  readonly cycles?: number | undefined;
  /** What the result assumes of storage. */
  readonly facts?: StorageFacts | undefined;
  /** What the design was unrolled from. That is then the judge, and the design only steers the stimulus. Processes are left to `checkProcesses`. */
  readonly source?: Design | undefined;
  /** The values of inputs while processes run their program. The others are 0. */
  readonly held?: readonly Setting[] | undefined;
}

export interface Mismatch extends Difference {
  readonly cycle: number;
}

export interface CheckResult {
  readonly mismatch: Mismatch | undefined;
  readonly cycles: number;
  readonly coverage: Coverage;
  /** The conflicts among drivers that showed before any register was set from outside. */
  readonly diagnostics: readonly Diagnostic[];
}

/** Cycles between resets, and between new memory contents. */
const STRETCH = 64;
/** The share of the goals that counts as progress, so that a large design needs no more cycles than a small one. */
const NEWS = 0.01;
/** Nodes times cycles that the second part may add for goals that are still open. */
const EXTRA_WORK = 2e8;

export function checkAgainstSource(design: Design, network: Network, options: CheckOptions = {}): CheckResult {
  const half = Math.ceil((options.cycles ?? 512) / 2);
  const pair = new Lockstep(design, network, options.facts, options.source);
  const goals = new Goals(design, pair.guide);
  const explorer = new Explorer(design, pair, goals, new Random(options.seed ?? 1));
  let cycles = 0;
  let lastNews = 0;
  let known = 0;
  let difference: Difference | undefined;

  const runWhile = (goesOn: () => boolean): void => {
    for (; !difference && goesOn(); cycles++) {
      const isBreak = cycles > 0 && cycles % STRETCH === 0;
      explorer.nextCycle();
      if (goals.forcing) pair.meetAssumptions();
      if (isBreak && network.shell.reset && (goals.forcing || cycles <= half / 2)) difference = pair.reset();
      else {
        goals.noteStates();
        difference = pair.step();
      }
      if (isBreak) explorer.fillMemories();
      if (goals.reached - known > NEWS * goals.all.length) [lastNews, known] = [cycles, goals.reached];
    }
  };

  runWhile(() => cycles < half || (explorer.hasGoals && cycles < Math.min(4 * half, lastNews + 2 * STRETCH)));
  const diagnostics = pair.guide.diagnostics.filter(({ code }) => code === 'conflicting-drivers');
  const least = cycles + half;
  const most = least + Math.min(65_536, EXTRA_WORK / (network.aig.size + goals.all.length));
  explorer.startForcing();
  runWhile(() => cycles < least || (explorer.hasGoals && cycles < most));
  return {
    mismatch: difference && { ...difference, cycle: cycles - 1 },
    cycles,
    coverage: goals.coverage(),
    diagnostics,
  };
}
