/** Improves a packing by annealing: blocks move and change places, and an array may be overfull on the way. */
import type { Random } from '@decksmith/source';
import type { Bin } from './bin.ts';
import type { Context } from './blocks.ts';

/** The arrays that take part in one attempt, and its steps for each block in them. */
const NEIGHBOURS = 14;
const STEPS = 400;

/** Empties arrays into their neighbours until there are `wanted`, or it fails too often, or the deadline passes. */
export function withFewerArrays(
  context: Context,
  given: readonly Bin[],
  wanted: number,
  deadline: number,
  random: Random,
): Bin[] {
  const { work, target } = context;
  const bins = new Set(given);
  const victims = given
    .filter(({ places }) => places.length === 0)
    .sort((a, b) => a.outputs.length - b.outputs.length || a.reads - b.reads);
  const successors = new Map<Bin, Bin>();
  for (
    let [at, failures] = [0, 0];
    at < victims.length && bins.size > Math.max(1, wanted) && work.spent < deadline;
    at++
  ) {
    let victim = victims[at]!;
    while (successors.has(victim)) victim = successors.get(victim)!;
    const appeal = (bin: Bin): number =>
      2 * (target.limits.outputs - bin.outputs.length) -
      bin.reads / 2 +
      victim.inputs.keys.filter((variable) => bin.inputs.has(variable)).length;
    const others = [...bins].filter((bin) => bin !== victim).map((bin) => [bin, appeal(bin)] as const);
    work.spent += 200 * others.length;
    const near = others
      .sort((a, b) => b[1] - a[1])
      .slice(0, NEIGHBOURS)
      .map(([bin]) => bin);
    const trial = near.map((bin) => bin.copy());
    const room = trial.reduce((sum, { outputs }) => sum + target.limits.outputs - outputs.length, 0);
    for (const item of victim.outputs)
      trial
        .reduce((best, bin) =>
          bin.outputs.length + bin.growth(item)[0] < best.outputs.length + best.growth(item)[0] ? bin : best,
        )
        .add(item);

    if (room >= victim.outputs.length && anneal(context, trial, false, deadline, random)) {
      bins.delete(victim);
      near.forEach((bin, index) => {
        successors.set(bin, trial[index]!);
        bins.delete(bin);
        bins.add(trial[index]!);
      });
    } else if (++failures > bins.size / NEIGHBOURS) break;
  }
  return withoutEmpty([...bins]);
}

/** The same number of arrays, with more terms shared within them. */
export function withFewerTerms(context: Context, given: readonly Bin[], deadline: number, random: Random): Bin[] {
  if (!context.target.sharesTerms || given.length < 2 || given.length > NEIGHBOURS) return [...given];
  const trial = given.map((bin) => bin.copy());
  const termsOf = (bins: readonly Bin[]): number => bins.reduce((sum, { terms }) => sum + terms, 0);
  return withoutEmpty(
    anneal(context, trial, true, deadline, random) && termsOf(trial) <= termsOf(given) ? trial : given,
  );
}

const withoutEmpty = (bins: readonly Bin[]): Bin[] =>
  bins.filter(({ outputs, places }) => outputs.length + places.length > 0);

/** Says whether all fit at the end. Unless it is for terms, it ends as soon as they do. */
function anneal(
  { work, target }: Context,
  bins: readonly Bin[],
  isForTerms: boolean,
  deadline: number,
  random: Random,
): boolean {
  const excesses = bins.map(({ excess }) => excess);
  const termWeight = isForTerms ? 0.4 : 1.5 / target.limits.terms;
  const costOf = ({ reads, terms }: Bin, excess: number): number =>
    (isForTerms ? 2 : 1) * excess + 0.12 * reads + termWeight * terms;
  const fits = (): boolean => excesses.every((excess) => excess === 0);
  const steps = bins.length < 2 ? 0 : STEPS * bins.reduce((sum, { outputs }) => sum + outputs.length, 0);
  const start = work.spent;

  for (let step = 0; step < steps && work.spent < deadline && (isForTerms || !fits()); step++) {
    let from = random.below(bins.length);
    for (let tries = 0; tries < 3 && excesses[from] === 0; tries++) from = random.below(bins.length);
    const to = (from + 1 + random.below(bins.length - 1)) % bins.length;
    const [source, sink] = [bins[from]!, bins[to]!];
    const item = source.outputs[random.below(source.outputs.length || 1)];
    const other =
      sink.outputs.length >= target.limits.outputs || random.chance(0.5)
        ? sink.outputs[random.below(sink.outputs.length || 1)]
        : undefined;
    work.spent += 100;
    if (!item || item.home !== undefined || other?.home !== undefined) continue;

    const exchange = (a: Bin, b: Bin): void => {
      a.remove(item);
      if (other) b.remove(other);
      if (other) a.add(other);
      b.add(item);
    };
    const before = costOf(source, excesses[from]!) + costOf(sink, excesses[to]!);
    exchange(source, sink);
    const after = [source.excess, sink.excess] as const;
    const progress = Math.max(step / steps, (work.spent - start) / (deadline - start));
    if (
      random.chance(
        Math.exp((before - costOf(source, after[0]) - costOf(sink, after[1])) / (0.03 + 0.4 * (1 - progress))),
      )
    )
      [excesses[from], excesses[to]] = after;
    else exchange(sink, source);
  }
  return fits();
}
