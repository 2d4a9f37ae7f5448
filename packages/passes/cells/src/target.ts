import type { Goal } from '@decksmith/optimize';
import type { Matcher } from './matching/matcher.ts';

/** What a circuit is mapped onto, and for what. */
export interface Target {
  readonly matcher: Matcher;
  readonly goal: Goal;
  /** The inputs whose complement costs nothing, since a flip-flop has it on a pin. */
  readonly freeComplements: ReadonlySet<number>;
}
