import type { Random } from '@decksmith/source';
import type { Constraint } from './circuit.ts';

/** What the local steps share. */
export interface StepOptions {
  /** Whether no gate may get deeper. */
  readonly keepsDepth: boolean;
  /** The most gates that a change may add: -1 to take only gains, or 0 to wander among structures of one size. */
  readonly slack: number;
  readonly constraints: readonly Constraint[];
  readonly random: Random;
}
