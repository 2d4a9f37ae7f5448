/** Says why logic does not fit: which output, what it needs, what an array has, and what to try. */
import type { Device, Mode } from '@decksmith/logic';
import { unionOf } from '@decksmith/minimize';
import { fail, listOf, plural, type Span } from '@decksmith/source';
import { Bin, Items } from './bin.ts';
import type { Block, Context } from './blocks.ts';
import type { Demand, Place } from './demands.ts';
import { distinctTerms } from './finish.ts';
import { assignPins, type Claim, type Pinning } from './pins.ts';
import type { Found } from './search.ts';
import { targetOf } from './target.ts';

export interface Circumstances {
  readonly devices?: readonly Device[] | undefined;
  /** Where to point for an output. */
  readonly spanOf: (name: string) => Span;
  /** What would lift the restriction that is in the way. */
  readonly remedy: string;
}

/** A block for each demand in one pass; undefined for one that takes more than `most` terms. */
export interface Flat {
  readonly blocks: readonly (Block | undefined)[];
  readonly most: number;
}

/** Fails if some output is too large for an array in one pass. */
export function refuseOversized(context: Context, { blocks, most }: Flat, why: Circumstances): void {
  const { list } = context.demands;
  const at = blocks.length === list.length ? blocks.findIndex((block) => !block || !context.fits(block)) : -1;
  if (at >= 0) refuseOutput(context, list[at]!, blocks[at], most, why);
}

/** For a search that found more than `most` arrays, or none with the user's pins. */
export function refuseResult(context: Context, { arrays, candidates }: Found, most: number, why: Circumstances): never {
  if (arrays && most > 1)
    refuseCount(
      context,
      arrays.map(({ blocks }) => blocks),
      most,
      why,
    );
  const nearest = candidates.reduce((best, other) => (other.blocks.length < best.blocks.length ? other : best));
  if (arrays) refuseCompany(context, nearest.blocks, context.demands.places, why);
  const crowded = nearest.bins.find(({ excess }) => excess > 0)!;
  refuseCompany(context, crowded.blocks, crowded.places, why);
}

const partOf = ({ target }: Context): string => (target.device ? `the ${target.device.name}` : 'an array');

/** For an output that no array can hold in one pass. Without a block, it has more than `most` terms. */
function refuseOutput(
  context: Context,
  demand: Demand,
  block: Block | undefined,
  most: number,
  { spanOf, remedy, devices = [] }: Circumstances,
): never {
  const { limits, device, sharesTerms } = context.target;
  const place = context.placeOf({ demand });
  const [terms, inputs] = [block?.sum.cover.size ?? Infinity, block?.sum.support.length ?? 0];
  const needs = block
    ? `${plural(terms, 'product term')} of ${plural(inputs, 'input')}`
    : `more than ${most} product terms`;
  const isPinsFault = place !== undefined && terms > context.termsFor({ demand }) && !sharesTerms;
  const has = isPinsFault
    ? `pin ${place.request.pin} of ${partOf(context)} has ${context.termsFor({ demand })} terms`
    : `${partOf(context)} has ${sharesTerms ? '' : 'at most '}${plural(limits.terms, 'term')} and ${plural(limits.inputs, 'input')}${sharesTerms ? '' : ' for an output'}`;
  const roomier = isPinsFault
    ? [
        ...new Set(
          device!.modes.flatMap(({ cells }) => cells.filter((cell) => cell.terms >= terms).map(({ pin }) => `${pin}`)),
        ),
      ]
    : [];
  const larger = devices.filter(
    (other) => other !== device && targetOf(other).limits.terms >= terms && targetOf(other).limits.inputs >= inputs,
  );
  const ways = [
    ...(roomier.length ? [`move it to pin ${listOf(roomier, 'or')}`] : []),
    remedy,
    ...(device ? larger.map(({ name }) => `try --device ${name}`) : ['raise --limits']),
  ];
  fail('does-not-fit', place?.request.span ?? spanOf(demand.name), `${demand.name} needs ${needs}, but ${has}`, {
    hint: ways.join('; or '),
  });
}

/** For blocks that each fit, but not all in one array: names the first that the array has no room for. */
function refuseCompany(
  context: Context,
  blocks: readonly Block[],
  places: readonly Place[],
  { spanOf, remedy }: Circumstances,
): never {
  const [maker, bin] = [new Items(context), new Bin(context, places)];
  const last = blocks
    .toSorted((a, b) => +!!a.demand - +!!b.demand)
    .find((block) => {
      bin.add(maker.of(block));
      return bin.excess > 0;
    });
  const name = servedBy(last ?? blocks.at(-1)!, blocks);
  const pinning = context.target.device && assignPins(context, bin.blocks, places);
  const shortage = shortageIn(context, bin, pinning);
  const blamed = shortage
    ? undefined
    : places.find((place) => pinning!.homeless.some((claim) => isClaimOf(context, place, claim)));
  if (blamed) refusePin(context, blamed, pinning!.mode, blocks);

  const sizes = (counts: readonly number[]): string => counts.toSorted((a, b) => b - a).join(', ');
  const needs =
    shortage ??
    `cells of ${sizes(bin.outputs.map(({ termCount }) => termCount))} terms, but ${partOf(context)} has ${sizes(pinning!.mode.cells.map(({ terms }) => terms))}, of which inputs and the pin file take some`;
  const ways = [remedy, 'realize fewer outputs', context.target.device ? 'try another --device' : 'raise --limits'];
  fail('does-not-fit', spanOf(name), `${name} does not fit: with it, the array needs ${needs}`, {
    hint: `${needsOf(context, blocks)}; ${ways.join('; or ')}`,
  });
}

/** A plain count that is too high, if there is one. */
function shortageIn(context: Context, bin: Bin, pinning: Pinning | undefined): string | undefined {
  const { limits, sharesTerms } = context.target;
  const [cells, inputs] = [bin.outputs.length, bin.reads - bin.fedBack];
  const has = `but ${partOf(context)} has`;
  if (cells > limits.outputs) return `${plural(cells, 'output')}, ${has} ${limits.outputs}`;
  if (sharesTerms && bin.terms > limits.terms) return `${bin.terms} product terms, ${has} ${limits.terms}`;
  if (inputs > limits.inputs) return `${plural(inputs, 'input')}, ${has} ${limits.inputs}`;
  const pins = pinning ? pinning.mode.inputs.length + pinning.mode.cells.length : Infinity;
  return inputs + cells > pins
    ? `${inputs + cells} pins for signals, ${has} ${pins} in its ${pinning!.mode.name} mode`
    : undefined;
}

const isClaimOf = (context: Context, { signal, isInput }: Place, claim: Claim): boolean =>
  typeof claim === 'number' ? isInput && claim === context.variableOf(signal) : !isInput && claim.demand === signal;

/** For a pin that would do in another mode of the device. */
function refusePin(context: Context, { signal, isInput, request }: Place, mode: Mode, blocks: readonly Block[]): never {
  const { name, pin, span } = request;
  const cell = mode.cells.find((other) => other.pin === pin);
  const needs = isInput
    ? 'is an input'
    : `needs ${plural(blocks.find(({ demand }) => demand === signal)!.sum.cover.size, 'product term')}`;
  const role = pin === mode.clock ? 'is the clock' : 'enables the registers';
  const fault = !cell ? role : cell.readable ? `has ${plural(cell.terms, 'term')}` : 'cannot be read';
  fail(
    'does-not-fit',
    span,
    `${name} ${needs}, but in the ${mode.name} mode of ${partOf(context)}, which the other signals need, pin ${pin} ${fault}`,
    { hint: 'give it another pin, or none' },
  );
}

function needsOf(context: Context, blocks: readonly Block[]): string {
  const inputs = unionOf(blocks.map(({ sum }) => sum.support)).length;
  const terms = context.target.sharesTerms
    ? distinctTerms(blocks)
    : blocks.reduce((sum, block) => sum + block.sum.cover.size, 0);
  return `in all, the logic has ${plural(blocks.length, 'sum')} with ${plural(terms, 'term')} of ${plural(inputs, 'signal')}`;
}

/** The name of a demand that depends on a link. Within one array there may be none. */
function servedBy(link: Block, blocks: readonly Block[]): string {
  let block: Block | undefined = link;
  while (block && !block.demand) {
    const variable: number = block.variable;
    block = blocks.find(({ sum }) => sum.support.includes(variable));
  }
  return block?.demand?.name ?? 'a link';
}

/** For logic that fits only in more arrays than are allowed. */
function refuseCount(
  context: Context,
  arrays: readonly (readonly Block[])[],
  most: number,
  { spanOf }: Circumstances,
): never {
  const { limits, device, sharesTerms } = context.target;
  const blocks = arrays.flat();
  const spare = arrays.toSorted((a, b) => a.length - b.length)[0]!;
  const block = spare.find(({ demand }) => demand) ?? spare[0]!;
  const name = servedBy(block, blocks);
  const has = `${plural(limits.outputs, 'output')}, and ${sharesTerms ? '' : 'for each at most '}${plural(limits.terms, 'term')} of ${plural(limits.inputs, 'input')}`;
  const needs = `${plural(block.sum.cover.size, 'product term')} of ${plural(block.sum.support.length, 'input')}`;
  fail(
    'does-not-fit',
    spanOf(name),
    `${name} needs ${needs}, and finds no room in ${plural(most, 'array')}: the logic has ${plural(blocks.length, 'sum')}, and ${partOf(context)} has ${has}`,
    {
      hint: [
        `allow ${arrays.length} arrays`,
        'try --effort best',
        'realize fewer outputs',
        device ? 'try another --device' : 'raise --limits',
      ].join('; or '),
    },
  );
}
