/**
 * The forms that logic in two levels can take where outputs share terms: each sum as it is smallest alone, all as they
 * are smallest together, and as they are smallest in groups that each fill an array.
 */
import { type Effort, unionOf } from '@decksmith/minimize';
import type { Block, Context } from './blocks.ts';
import { distinctTerms } from './finish.ts';

export interface TwoLevels {
  /** A block for each demand. */
  readonly alone: readonly Block[];
  /** Minimizes some of those blocks together. With no `phaseWork`, they keep their phases. */
  share(blocks: readonly Block[], effort: Effort, phaseWork: number): readonly Block[];
}

const PHASE_WORK = { fast: 1e7, default: 1e8, best: 2e9 };
/** Minimizations that groups may take, and the blocks that may fail to join one. */
const TRIALS = { fast: 30, default: 300, best: 3000 };
const REFUSALS = { fast: 1, default: 3, best: 12 };
/** Beyond this, the sums are neither minimized all together nor grouped. */
const MOST_TERMS = 20_000;

export function* formsOf(context: Context, levels: TwoLevels, effort: Effort): Generator<readonly Block[]> {
  const { limits, sharesTerms } = context.target;
  const { alone } = levels;
  const isLarge = alone.reduce((sum, block) => sum + block.sum.cover.size, 0) > MOST_TERMS;
  // Sharing seldom shortens a sum, so one that is far too long alone leaves no hope of a single array.
  const couldBeOne = alone.length <= limits.outputs && alone.every(({ sum }) => sum.cover.size <= 2 * limits.terms);
  if (sharesTerms && couldBeOne && !isLarge) yield levels.share(alone, effort, PHASE_WORK[effort]);
  yield alone;
  if (!sharesTerms || alone.length < 2 || isLarge) return;
  if (alone.length > 2) yield grouped(context, levels, effort);
  if (!couldBeOne) yield levels.share(alone, 'fast', 0);
}

/** Only a minimization tells how many terms a group needs, so it is tried for the blocks that add the fewest inputs. */
function grouped(context: Context, levels: TwoLevels, effort: Effort): Block[] {
  const { limits } = context.target;
  const result = levels.alone.filter((block) => !context.fits(block));
  const waiting = levels.alone
    .filter((block) => context.fits(block))
    .sort((a, b) => b.sum.support.length - a.sum.support.length || b.sum.cover.size - a.sum.cover.size);
  const inputsOf = (blocks: readonly Block[]): number => unionOf(blocks.map(({ sum }) => sum.support)).length;
  let trials = TRIALS[effort];
  while (waiting.length > 0 && trials > 0) {
    const members = [waiting.shift()!];
    let shared: readonly Block[] = [...members];
    const refused = new Set<Block>();
    while (members.length < limits.outputs && refused.size < REFUSALS[effort] && trials-- > 0) {
      const rankOf = (block: Block): number =>
        inputsOf([...members, block]) + (refused.size > 0 ? block.sum.cover.size / limits.terms : 0);
      const [next] =
        waiting
          .filter((block) => !refused.has(block))
          .map((block) => [block, rankOf(block)] as const)
          .sort((a, b) => a[1] - b[1])[0] ?? [];
      if (!next) break;
      const trial = levels.share([...members, next], 'fast', 0);
      if (inputsOf(trial) > limits.inputs || distinctTerms(trial) > limits.terms) refused.add(next);
      else {
        members.push(...waiting.splice(waiting.indexOf(next), 1));
        shared = trial;
      }
    }
    result.push(...shared);
  }
  return [...result, ...waiting];
}
