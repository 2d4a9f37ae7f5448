/**
 * Looks for the blocks and the packing that take the fewest arrays, and then the fewest terms.
 *
 * 1. Every stage of eliminating links from every start is packed greedily.
 * 2. The stages that could do with an array less are annealed, for as long as one succeeds.
 * 3. The stages with fewest terms are annealed down to that number of arrays, and those that get there are minimized.
 */
import type { Effort } from '@decksmith/minimize';
import { Random } from '@decksmith/source';
import { type Bin, Items } from './bin.ts';
import type { Block, Context } from './blocks.ts';
import { eliminations } from './eliminate.ts';
import { type Filled, finish, termsIn } from './finish.ts';
import { pack } from './pack.ts';
import { withFewerArrays, withFewerTerms } from './repack.ts';

export interface Candidate {
  readonly blocks: readonly Block[];
  /** No packing of it has fewer arrays. */
  readonly least: number;
  /** Its distinct terms; or, where terms are not shared, mainly its blocks. */
  readonly weight: number;
  bins: readonly Bin[];
}

export interface Found {
  /** Undefined if none of the candidates has all the user's pins. */
  readonly arrays: Filled[] | undefined;
  readonly candidates: readonly Candidate[];
}

export interface Starts {
  readonly always: readonly (readonly Block[])[];
  /** The first of these is tried, and the others while work is left. */
  readonly inTime: Iterable<readonly Block[]>;
}

/** Work for each step, and more for each node of the network. */
const WORK = { fast: 1e7, default: 8e7, best: 1.5e9 };
const WORK_PER_NODE = { fast: 2e3, default: 6e3, best: 1e5 };
const ATTEMPTS = { fast: 1, default: 4, best: 16 };

export function search(context: Context, starts: Starts, effort: Effort): Found {
  const { work } = context;
  const allowance = WORK[effort] + WORK_PER_NODE[effort] * context.network.aig.size;
  const candidates = candidatesOf(context, starts, allowance);
  const viable = candidates.filter(({ bins }) => bins.every(({ excess }) => excess === 0));
  if (viable.length === 0) return { arrays: undefined, candidates };

  const random = new Random(1);
  let count = Math.min(...viable.map(({ bins }) => bins.length));
  const squeeze = (candidate: Candidate, wanted: number, deadline: number): boolean => {
    const until = Math.min(deadline, work.after(allowance / Math.min(ATTEMPTS[effort], 1 + 100 / count)));
    candidate.bins = withFewerArrays(context, candidate.bins, wanted, until, random);
    count = Math.min(count, candidate.bins.length);
    return candidate.bins.length <= wanted;
  };
  const pressure = ({ bins }: Candidate): number =>
    bins.length +
    bins.reduce((sum, { reads, outputs }) => sum + reads + outputs.length, 0) / (8 * context.target.limits.inputs);
  const hopeful = viable.toSorted((a, b) => pressure(a) - pressure(b));
  for (let [failures, deadline] = [0, work.after(allowance)]; failures < ATTEMPTS[effort] && work.spent < deadline;) {
    const [candidate, before] = [hopeful.shift(), count];
    if (!candidate) break;
    if (candidate.least >= count) continue;
    squeeze(candidate, candidate.least, deadline);
    failures += +(count === before);
  }

  const lightest = viable.toSorted((a, b) => a.weight - b.weight);
  const sure = lightest.findIndex(({ bins }) => bins.length === count);
  const lighter = lightest
    .slice(0, sure)
    .filter(({ least }) => least <= count)
    .sort((a, b) => a.bins.length - b.bins.length);
  const deadline = work.after(allowance / 2);
  for (const candidate of lighter.slice(0, ATTEMPTS[effort])) squeeze(candidate, count, deadline);

  const finalists = lightest
    .filter(({ bins }) => bins.length === count)
    .slice(0, context.target.sharesTerms && count <= 16 ? ATTEMPTS[effort] : 1);
  const share = allowance / finalists.length;
  const results = finalists.map(({ bins }) =>
    finish(context, withFewerTerms(context, bins, work.after(share / 3), random), effort, share),
  );
  return {
    arrays: results.reduce((best, other) =>
      (other.length - best.length || termsIn(other) - termsIn(best)) < 0 ? other : best,
    ),
    candidates,
  };
}

function candidatesOf(context: Context, { always, inTime }: Starts, allowance: number): Candidate[] {
  const { work, target } = context;
  const maker = new Items(context);
  const candidates = new Map<string, Candidate>();
  let fewest = Infinity;
  const explore = (start: readonly Block[], deadline: number): void => {
    let previous = Infinity;
    for (const blocks of eliminations(context, start, deadline)) {
      const items = blocks.map((block) => maker.of(block));
      const terms = target.sharesTerms
        ? new Set(items.flatMap((item) => item.terms)).size
        : items.reduce((sum, { termCount }) => sum + termCount, 0);
      const least = Math.ceil(
        Math.max(items.length / target.limits.outputs, target.sharesTerms ? terms / target.limits.terms : 0),
      );
      const key = `${items.length} ${terms} ${blocks.reduce((sum, block) => sum + block.sum.support.length, 0)}`;
      if (least > fewest || candidates.has(key)) continue;
      const bins = pack(context, items);
      candidates.set(key, { blocks, least, weight: target.sharesTerms ? terms : items.length + terms / 1000, bins });
      if (bins.every(({ excess }) => excess === 0)) fewest = Math.min(fewest, bins.length);
      if (bins.length > 1.05 * previous + 2) break;
      previous = Math.min(previous, bins.length);
    }
    // A large design's packings take much memory, so those that are well behind are dropped.
    for (const [key, { bins }] of candidates) if (bins.length > 1.02 * fewest + 8) candidates.delete(key);
  };
  for (const start of always) explore(start, work.after(allowance / 6));
  const deadline = work.after(allowance);
  for (const start of inTime) {
    explore(start, Math.max(deadline, work.after(allowance / 4)));
    if (work.spent > deadline) break;
  }
  return [...candidates.values()];
}
