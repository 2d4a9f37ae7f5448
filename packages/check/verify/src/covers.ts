/** Proves a cover against the function that it was made from, one output at a time. It shares no code with the minimizer. */
import type { Cover, TwoLevel } from '@decksmith/logic';
import { OutOfPatience, Prover } from './prover.ts';

export type CoverVerdict =
  | { readonly verdict: 'proved' | 'undecided' }
  /** `inputs` has a 0 or 1 for each input. `expected` is what the cover should give there. */
  | { readonly verdict: 'refuted'; readonly output: number; readonly inputs: string; readonly expected: number };

/** The places of the covers that a prover is given. */
const [ON, OTHER, RESULT] = [0, 1, 2];

/** @param flipped The outputs for which the cover is meant to give the complement. */
export function proveCover(logic: TwoLevel, cover: Cover, flipped: readonly boolean[] = []): CoverVerdict {
  const prover = new Prover([logic.on, logic.off ?? logic.dontCare, cover]);
  try {
    for (let output = 0; output < cover.outputs; output++) {
      const flip = flipped[output] ?? false;
      const isMissing = logic.off
        ? prover.escapes(output, [flip ? OTHER : ON], [RESULT])
        : prover.escapes(output, flip ? undefined : [ON], flip ? [RESULT, ON, OTHER] : [RESULT, OTHER]);
      const isWrong =
        isMissing ||
        (logic.off
          ? prover.overlaps(output, flip ? ON : OTHER, RESULT, [])
          : flip
            ? prover.overlaps(output, ON, RESULT, [OTHER])
            : prover.escapes(output, [RESULT], [ON, OTHER]));
      if (isWrong) return { verdict: 'refuted', output, inputs: prover.witness(), expected: +isMissing };
    }
  } catch (error) {
    if (error instanceof OutOfPatience) return { verdict: 'undecided' };
    throw error;
  }
  return { verdict: 'proved' };
}
