/**
 * Realizes all the combinational logic of a network in arrays, and its flip-flops too where the device has registers.
 * Logic that one array can hold in two levels is left so. Otherwise it is cut into blocks and packed.
 */
import type { Device, Network, PlaLimits, PlaProgram } from '@decksmith/logic';
import type { Effort } from '@decksmith/minimize';
import type { PassResult, Span } from '@decksmith/source';
import { Items } from './bin.ts';
import { type Block, Context, MOST_TERMS } from './blocks.ts';
import { type DemandOptions, demandsOf } from './demands.ts';
import { type Circumstances, refuseCompany, refuseCount, refuseOutput } from './explain.ts';
import { type Filled, together } from './finish.ts';
import { flatten } from './flatten.ts';
import { formsOf, type TwoLevels } from './forms.ts';
import { oneArray } from './pack.ts';
import { search } from './search.ts';
import { flatStarts, networkStarts } from './starts.ts';
import { targetOf } from './target.ts';
import { wireUp } from './wire-up.ts';

export interface PartitionOptions extends DemandOptions {
  readonly target: Device | PlaLimits;
  readonly effort?: Effort | undefined;
  /** With false, every output takes one pass through one array. */
  readonly split?: boolean | undefined;
  readonly maxArrays?: number | undefined;
  /** The input ports that other logic computes from the outputs, within the cycle. */
  readonly derivedInputs?: ReadonlySet<string> | undefined;
  /** Where to point if an output does not fit. */
  readonly spanOf: (name: string) => Span;
  /** The demands in two levels, where the caller has them. */
  readonly twoLevels?: (context: Context) => TwoLevels;
}

export interface PartitionStats {
  readonly terms: number;
}

/** Terms of an output, and work, up to which the logic is flattened when it must be. Otherwise it gets a small share. */
const MOST_FLAT = 1024;
const FLAT_WORK = 1e9;

export function partitionIntoArrays(
  network: Network,
  options: PartitionOptions,
): PassResult<PlaProgram, PartitionStats> {
  const target = targetOf(options.target);
  const context = new Context(network, target, demandsOf(network, target, options), options.derivedInputs);
  const arrays = arraysFor(context, options);
  const output = wireUp(context, arrays);
  return { output, stats: { terms: output.arrays.reduce((sum, { cover }) => sum + cover.size, 0) }, diagnostics: [] };
}

function arraysFor(context: Context, options: PartitionOptions): Filled[] {
  const { demands, target, network } = context;
  const { effort = 'default', spanOf } = options;
  if (demands.list.length === 0) return [];
  const split = (options.split ?? true) && target.limits.inputs > 1;
  const isOneChip = demands.places.length > 0 && demands.places.every(({ request }) => request.array === undefined);
  const most = isOneChip ? 1 : (options.maxArrays ?? Infinity);
  const why = (remedy: string): Circumstances => ({ spanOf, remedy });

  const mostTerms = split
    ? Math.min(2 * MOST_TERMS, 4 * target.limits.terms)
    : Math.min(MOST_FLAT, 16 * target.limits.terms);
  const given = options.twoLevels?.(context);
  const flat: readonly (Block | undefined)[] =
    given?.alone ??
    (split && network.aig.size > 5000
      ? [undefined]
      : flatten(context, mostTerms, split ? FLAT_WORK / 50 : FLAT_WORK + 1e5 * network.aig.size));
  const oversized = flat.findIndex((block) => !block || !context.fits(block));
  const refuseOversized = (remedy: string): never =>
    refuseOutput(context, demands.list[oversized]!, flat[oversized], mostTerms, why(remedy));
  if (!split && oversized >= 0)
    refuseOversized(target.limits.inputs > 1 ? 'leave out --no-split' : 'give an array two inputs at least');

  const levels: TwoLevels = given ?? { alone: flat as Block[], share: (...job) => together(context, ...job) };
  const forms: (readonly Block[])[] = [];
  for (const blocks of flat.includes(undefined) ? [] : formsOf(context, levels, effort)) {
    const maker = new Items(context);
    if (
      oneArray(
        context,
        blocks.map((block) => maker.of(block)),
      )
    )
      return [{ blocks, places: demands.places }];
    forms.push(blocks);
  }
  const always = split
    ? [...flatStarts(context, forms)]
    : forms.filter((blocks) => blocks.every((block) => context.fits(block)));
  const { arrays, candidates } = search(context, { always, inTime: split ? networkStarts(context) : [] }, effort);
  if (arrays && arrays.length <= most) return arrays;

  const remedy = !arrays
    ? 'give fewer pins'
    : `allow ${arrays.length} arrays${isOneChip ? ', by a column "array" in the pin file' : ''}`;
  if (arrays && most > 1)
    refuseCount(
      context,
      arrays.map(({ blocks }) => blocks),
      most,
      why(remedy),
    );
  if (
    most === 1 &&
    oversized >= 0 &&
    flat.length === demands.list.length &&
    demands.list.length <= target.limits.outputs
  )
    refuseOversized(remedy);
  const nearest = candidates.reduce((best, other) => (other.blocks.length < best.blocks.length ? other : best));
  const crowded = nearest.bins.findIndex(({ excess }) => excess > 0);
  return arrays
    ? refuseCompany(context, nearest.blocks, 0, why(remedy))
    : refuseCompany(context, nearest.bins[crowded]!.blocks, crowded, why(remedy));
}
