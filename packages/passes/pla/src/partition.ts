/**
 * Realizes all the combinational logic of a network in arrays, and its flip-flops too where the device has registers.
 * Logic that one array can hold in two levels is left so. Otherwise it is cut into blocks and packed.
 */
import type { Device, Network, PlaLimits, PlaProgram } from '@decksmith/logic';
import type { Effort } from '@decksmith/minimize';
import { fail, type PassResult, type Span } from '@decksmith/source';
import { Items } from './bin.ts';
import { type Block, Context, MOST_TERMS } from './blocks.ts';
import { type DemandOptions, demandsOf } from './demands.ts';
import { type Flat, refuseOversized, refuseResult } from './explain.ts';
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
  /** Those to suggest if the logic does not fit. */
  readonly devices?: readonly Device[] | undefined;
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
const MOST_FLAT_NODES = 5000;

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
  const { demands, target } = context;
  const { effort = 'default', spanOf } = options;
  if (demands.list.length === 0) return [];
  const split = (options.split ?? true) && target.limits.inputs > 1;
  const given = options.twoLevels?.(context);
  const flat = given ? { blocks: given.alone, most: Infinity } : flatForm(context, split);
  if (!split)
    refuseOversized(context, flat, {
      spanOf,
      devices: options.devices,
      remedy: target.limits.inputs > 1 ? 'leave out --no-split' : 'give an array two inputs at least',
    });

  const levels: TwoLevels = given ?? { alone: flat.blocks as Block[], share: (...job) => together(context, ...job) };
  const [forms, maker] = [[] as (readonly Block[])[], new Items(context)];
  for (const blocks of flat.blocks.includes(undefined) ? [] : formsOf(context, levels, effort)) {
    const items = blocks.map((block) => maker.of(block));
    if (oneArray(context, items)) return [{ blocks, places: demands.places }];
    forms.push(blocks);
  }
  const starts = split
    ? { always: [...flatStarts(context, forms)], inTime: networkStarts(context) }
    : { always: forms.filter((blocks) => blocks.every((block) => context.fits(block))), inTime: [] };
  const found = search(context, starts, effort);

  const isOneChip = demands.places.length > 0 && demands.places.every(({ request }) => request.array === undefined);
  const most = isOneChip ? 1 : (options.maxArrays ?? Infinity);
  if (found.arrays && found.arrays.length <= most) return numbered(found.arrays);
  const remedy = found.arrays
    ? `allow ${found.arrays.length} arrays${isOneChip ? ', by a column "array" in the pin file' : ''}`
    : 'give fewer pins';
  if (most === 1 && demands.list.length <= target.limits.outputs)
    refuseOversized(context, flat, { spanOf, remedy, devices: options.devices });
  return refuseResult(context, found, most, { spanOf, remedy });
}

/** Logic that may be split is flattened only if that is quick. */
function flatForm(context: Context, split: boolean): Flat {
  const { target, network } = context;
  const most = split
    ? Math.min(2 * MOST_TERMS, 4 * target.limits.terms)
    : Math.min(MOST_FLAT, 16 * target.limits.terms);
  if (split && network.aig.size > MOST_FLAT_NODES) return { blocks: [undefined], most };
  return { blocks: flatten(context, most, split ? FLAT_WORK / 50 : FLAT_WORK + 1e5 * network.aig.size), most };
}

/** The arrays with the user's pins take their numbers, and the others fill the gaps. */
function numbered(arrays: readonly Filled[]): Filled[] {
  const pinned = new Map(arrays.flatMap((array) => (array.places[0] ? [[array.places[0].array, array] as const] : [])));
  const beyond = [...pinned.values()].find(({ places }) => places[0]!.array >= arrays.length)?.places[0];
  if (beyond)
    fail(
      'bad-pin',
      beyond.request.span,
      `there is no array ${beyond.array + 1}, since the logic takes ${arrays.length}`,
      { hint: 'number the arrays from 1, without gaps' },
    );
  const others = arrays.filter(({ places }) => places.length === 0).reverse();
  return arrays.map((_, index) => pinned.get(index) ?? others.pop()!);
}
