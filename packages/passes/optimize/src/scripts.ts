/** The order of the steps, and how often they repeat, for each effort and goal. */
import { Random } from '@decksmith/source';
import { balance } from './balance.ts';
import { type Choices, choicesOf, withoutChoices } from './choices.ts';
import { type Circuit, type Constraint, depthOf, gateCount, tidy } from './circuit.ts';
import { hasten } from './delay/hasten.ts';
import { shortenChains } from './delay/prefix.ts';
import { refactor } from './refactor.ts';
import { resubstitute } from './resubstitute.ts';
import { rewrite } from './rewrite/rewrite.ts';
import type { StepOptions } from './step.ts';
import { sweep, type SweepLimits } from './sweep.ts';
import type { FormLimits } from './window/forms.ts';
import type { WindowSize } from './window/window.ts';

export type Effort = 'fast' | 'default' | 'best';
export type Goal = 'area' | 'delay';

export interface ScriptOptions {
  /** The default is `default`. */
  readonly effort?: Effort | undefined;
  /**
   * Whether no output may come to read an input that it did not, even to no effect. That could close a loop through
   * whatever lies outside.
   */
  readonly confined?: boolean | undefined;
  /** Told of each step as it starts. */
  readonly progress?: ((step: string) => void) | undefined;
}

interface Limits {
  readonly sweep: SweepLimits;
  /** For a circuit that is not LARGE, and for one that is. Cells always get the first. */
  readonly windows: readonly [WindowSize & FormLimits, WindowSize & FormLimits];
  /** The structures that are tried on a cut. */
  readonly structures: number;
  /** Rounds go on while they gain this share, up to a number of them. */
  readonly gain: number;
  readonly rounds: number;
}

const NARROW = { leaves: 8, above: 4, divisors: 48, literals: 4, breadth: 2 };
const BROAD = { leaves: 10, above: 4, divisors: 80, literals: 4, breadth: 3 };
/** Gates. Below this, starting up takes much of the time that a run may take, and little is left for broad windows. */
const LARGE = 4000;
const LIMITS: Record<Effort, Limits> = {
  fast: { sweep: { conflicts: 20, work: 10 }, windows: [NARROW, NARROW], structures: 6, gain: 1, rounds: 0 },
  default: { sweep: { conflicts: 100, work: 60 }, windows: [NARROW, BROAD], structures: 8, gain: 0.025, rounds: 8 },
  best: {
    sweep: { conflicts: 2000, work: 1000 },
    windows: [{ ...BROAD, divisors: 100 }, BROAD],
    structures: 24,
    gain: 0.002,
    rounds: 40,
  },
};

const [GAINS, WANDERS, LOSES] = [-1, 0, 1];

export class Script {
  readonly effort: Effort;
  readonly random = new Random(1);
  private readonly limits: Limits;

  constructor(
    private readonly options: ScriptOptions,
    readonly constraints: readonly Constraint[],
  ) {
    this.effort = options.effort ?? 'default';
    this.limits = LIMITS[this.effort];
  }

  /** Versions of a circuit, the smallest first. */
  shrink(circuit: Circuit): Circuit[] {
    const swept = this.sweep(circuit);
    const rewritten = this.rewrite(this.balance(swept), GAINS);
    const first = this.resubstitute(this.refactor(rewritten, GAINS), GAINS);
    const { gain, rounds } = this.limits;
    // Only every other round refactors, which can end a standstill.
    const fewest = gateCount(first) >= LARGE ? 2 : 1;
    let last = first;
    for (
      let round = 0, size = Infinity;
      round < rounds && (round < fewest || gateCount(last) < size * (1 - gain));
      round++
    ) {
      size = gateCount(last);
      last = this.wander(round & 1 ? this.refactor(this.balance(last), WANDERS) : last);
    }
    return last === first ? [first, swept] : [last, first, swept];
  }

  /** Versions of a circuit with fewer levels, the best first. */
  hasten(circuit: Circuit): Circuit[] {
    const versions = [this.balance(circuit)];
    for (let round = 0; round <= this.limits.rounds; round++) {
      const best = versions[0]!;
      this.report('shortening paths', best);
      const shortened = this.balance(shortenChains(best));
      const start = depthOf(shortened) < depthOf(best) ? shortened : best;
      const next = this.rewrite(this.balance(hasten(start, this.stepOptions(GAINS, true))), GAINS, true);
      if (depthOf(next) >= depthOf(best)) break;
      versions.unshift(next);
    }
    return [this.wander(versions[0]!, true), ...versions.slice(0, 2)];
  }

  /** Other structures of about the same size, some of them smaller. */
  wander(circuit: Circuit, keepsDepth = false): Circuit {
    return this.resubstitute(this.rewrite(circuit, WANDERS, keepsDepth), WANDERS, keepsDepth);
  }

  /** A structure further off, which may be larger. */
  shake(circuit: Circuit): Circuit {
    const loose = this.random.chance(0.5)
      ? this.rewrite(this.balance(circuit), LOSES)
      : this.refactor(this.balance(circuit), LOSES);
    return this.resubstitute(this.rewrite(loose, WANDERS), WANDERS, false, true);
  }

  choices(versions: readonly Circuit[], goal: Goal): Choices {
    if (this.options.confined || versions.length === 1) return withoutChoices(versions[0]!);
    this.report('finding choices', versions[0]!);
    // Versions made for area differ only locally, so small cuts prove nearly all that SAT would.
    return choicesOf(versions, goal === 'delay' ? this.limits.sweep : { conflicts: 0, work: 0 }, this.random);
  }

  /** A wide one has two more leaves, and sees further up. */
  windowSize(isWide: boolean, isLarge = false): WindowSize & FormLimits {
    const window = this.limits.windows[isLarge ? 1 : 0];
    const more = isWide ? 2 : 0;
    return { ...window, leaves: window.leaves + more, above: this.options.confined ? 0 : window.above + more };
  }

  tell(step: string): void {
    this.options.progress?.(step);
  }

  private sweep(circuit: Circuit): Circuit {
    this.report('sweeping', circuit);
    return this.options.confined ? circuit : tidy(sweep(circuit, this.limits.sweep, this.random));
  }

  private balance(circuit: Circuit): Circuit {
    this.report('balancing', circuit);
    return balance(circuit);
  }

  private rewrite(circuit: Circuit, slack: number, keepsDepth = false): Circuit {
    this.report('rewriting', circuit);
    return rewrite(circuit, this.stepOptions(slack, keepsDepth), this.limits.structures);
  }

  private refactor(circuit: Circuit, slack: number): Circuit {
    this.report('refactoring', circuit);
    return refactor(circuit, { leaves: 10, above: 0, divisors: 0 }, this.stepOptions(slack, false));
  }

  private resubstitute(circuit: Circuit, slack: number, keepsDepth = false, isWide = false): Circuit {
    this.report('resubstituting', circuit);
    return resubstitute(
      circuit,
      this.windowSize(isWide, gateCount(circuit) >= LARGE),
      this.stepOptions(slack, keepsDepth),
    );
  }

  private stepOptions(slack: number, keepsDepth: boolean): StepOptions {
    return { slack, keepsDepth, constraints: this.constraints, random: this.random };
  }

  private report(step: string, circuit: Circuit): void {
    this.tell(`${step}, ${gateCount(circuit)} gates`);
  }
}
