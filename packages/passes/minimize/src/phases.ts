/** Minimizes some outputs as their complements: those that are asked for, or those for which it saves terms. */
import { type Cover, mapCovers, type TwoLevel } from '@decksmith/logic';
import { complement } from './cubes/complement.ts';
import { joined, onlyOutputs, shareProducts } from './cubes/merge.ts';
import { minimize, type MinimizeOptions, type MinimizeStats } from './minimize.ts';
import { compact } from './problem.ts';
import { Work } from './work.ts';

/** Whether an output is to be complemented; undefined leaves the choice open. */
export type Flip = boolean | undefined;

export interface PhaseOptions extends MinimizeOptions {
  /** Work for the choice. The default depends on the effort. */
  readonly work?: number | undefined;
}

export type Phased =
  /** `logic` is the function with those outputs complemented. */
  | { readonly cover: Cover; readonly flipped: boolean[]; readonly logic: TwoLevel; readonly stats: MinimizeStats }
  /** The complement of this output was asked for, and is too large to be written as a sum. */
  | { readonly tooLarge: number };

const WORK = { fast: 3e7, default: 3e8, best: 6e9 };
export const MOST_COMPLEMENT = 20_000;
/** With no more open choices than this, all are tried. */
const FEW = 4;

export function minimizePhased(given: TwoLevel, wanted: readonly Flip[], options: PhaseOptions = {}): Phased {
  const logic = wanted.every((flip) => flip === false) ? given : mapCovers(given, compact);
  const flipper = new Flipper(logic);
  const tooLarge = wanted.findIndex((flip, output) => flip && !flipper.complementOf(output, MOST_COMPLEMENT));
  if (tooLarge >= 0) return { tooLarge };

  const plain = wanted.map((flip) => flip ?? false);
  const chosen = wanted.includes(undefined)
    ? choose(flipper, wanted, options.work ?? WORK[options.effort ?? 'default'])
    : plain;
  // The choice rests on quick estimates, so it must also beat the plain phases in earnest.
  return (chosen.some((flip, output) => flip !== plain[output]) ? [plain, chosen] : [plain])
    .map((flipped) => {
      const phased = flipper.flipped(flipped);
      const { output: cover, stats } = minimize(phased, options);
      return { cover, flipped, logic: phased, stats };
    })
    .reduce((best, other) => (other.cover.size < best.cover.size ? other : best));
}

/** From the best of a few starts, it flips one output at a time while that helps, and then two. */
function choose(flipper: Flipper, wanted: readonly Flip[], allowance: number): boolean[] {
  const { work } = flipper;
  const deadline = work.after(allowance);
  const costs = new Map<string, number>();
  let [best, least] = [wanted.map((flip) => flip ?? false), Infinity];
  const attempt = (flips: boolean[]): boolean => {
    const key = flips.map(Number).join('');
    if (costs.has(key) || (costs.size > 2 && work.spent > deadline)) return false;
    const { output, stats } = minimize(flipper.flipped(flips), { effort: 'fast' });
    work.spent += stats.work;
    const cost = output.size + output.totalLiterals() / (1 + output.size * output.inputs) / 2;
    costs.set(key, cost);
    if (cost >= least) return false;
    [best, least] = [flips, cost];
    return true;
  };

  attempt(best);
  const most = Math.min(MOST_COMPLEMENT, 8 * least + 200);
  const open = [...wanted.keys()].filter(
    (output) => wanted[output] === undefined && work.spent < 2 * deadline && flipper.complementOf(output, most),
  );
  const toggled = (flips: boolean[], outputs: readonly number[]): boolean[] =>
    flips.map((flip, output) => flip !== outputs.includes(output));
  const start = best;
  attempt(
    toggled(
      start,
      open.filter((output) => open.length > 1 && work.spent < deadline && flipper.isSmallerFlipped(output)),
    ),
  );
  attempt(toggled(start, open));
  if (open.length <= FEW) {
    for (let subset = 1; subset < 1 << open.length; subset++)
      attempt(
        toggled(
          start,
          open.filter((_, at) => (subset >> at) & 1),
        ),
      );
  }
  for (let hasGained = true; hasGained && work.spent < deadline;) {
    hasGained = open.filter((output) => attempt(toggled(best, [output]))).length > 0;
    hasGained ||= open.some(
      (first, at) =>
        work.spent < deadline && open.slice(at + 1).some((second) => attempt(toggled(best, [first, second]))),
    );
  }
  return best;
}

class Flipper {
  readonly work = new Work();
  private readonly complements = new Map<number, Cover>();

  constructor(readonly logic: TwoLevel) {}

  /** The points at which an output must be 0, and perhaps some free ones. */
  complementOf(output: number, most: number): Cover | undefined {
    const { logic, work } = this;
    if (this.complements.has(output)) return this.complements.get(output);
    const only = (cover: Cover): Cover => onlyOutputs(cover, (other) => other === output);
    const zeros = logic.off
      ? only(logic.off)
      : complement(compact(only(joined(logic.on, logic.dontCare))), most, work, work.after(1e5 * most));
    if (!zeros) return undefined;
    for (const cube of zeros.indices()) zeros.setOutput(cube, output, true);
    this.complements.set(output, zeros);
    return zeros;
  }

  isSmallerFlipped(output: number): boolean {
    const [plain, flipped] = [
      this.logic,
      this.flipped(Array.from({ length: output + 1 }, (_, other) => other === output)),
    ].map((logic) => {
      const { output: cover, stats } = minimize(
        mapCovers(logic, (part) => onlyOutputs(part, (other) => other === output)),
        { effort: 'fast' },
      );
      this.work.spent += stats.work;
      return cover.size;
    });
    return flipped! < plain!;
  }

  /** `complementOf` has succeeded for each flipped output. */
  flipped(flips: readonly boolean[]): TwoLevel {
    const { logic } = this;
    if (!flips.includes(true)) return logic;
    const kept = (cover: Cover): Cover => onlyOutputs(cover, (output) => !flips[output]);
    const on = shareProducts(
      joined(kept(logic.on), ...flips.flatMap((flip, output) => (flip ? this.complements.get(output)! : []))),
    );
    if (!logic.off) return { on, dontCare: logic.dontCare };
    return {
      on,
      off: joined(
        kept(logic.off),
        onlyOutputs(logic.on, (output) => flips[output] ?? false),
      ),
    };
  }
}
