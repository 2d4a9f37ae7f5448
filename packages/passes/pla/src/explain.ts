/** Says why logic does not fit: which output, what it needs, what an array has, and what to try. */
import { DEVICES } from '@decksmith/logic';
import { unionOf } from '@decksmith/minimize';
import { fail, listOf, plural, type Span } from '@decksmith/source';
import { Bin, Items } from './bin.ts';
import type { Block, Context } from './blocks.ts';
import type { Demand } from './demands.ts';
import { distinctTerms } from './finish.ts';
import { assignPins } from './pins.ts';
import { targetOf } from './target.ts';

export interface Circumstances {
  /** Where to point for an output. */
  readonly spanOf: (name: string) => Span;
  /** What would lift the restriction that is in the way. */
  readonly remedy: string;
}

const partOf = ({ target }: Context): string => (target.device ? `the ${target.device.name}` : 'an array');

/** For an output that no array can hold in one pass. Without a block, it has more than `most` terms. */
export function refuseOutput(
  context: Context,
  demand: Demand,
  block: Block | undefined,
  most: number,
  { spanOf, remedy }: Circumstances,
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
  const devices = Object.values(DEVICES).filter(
    (other) => other !== device && targetOf(other).limits.terms >= terms && targetOf(other).limits.inputs >= inputs,
  );
  const ways = [
    ...(roomier.length ? [`move it to pin ${listOf(roomier, 'or')}`] : []),
    remedy,
    ...(device ? devices.map(({ name }) => `try --device ${name}`) : ['raise --limits']),
  ];
  fail('does-not-fit', place?.request.span ?? spanOf(demand.name), `${demand.name} needs ${needs}, but ${has}`, {
    hint: ways.join('; or '),
  });
}

/** For blocks that each fit, but not all in one array: names the first that the array has no room for. */
export function refuseCompany(
  context: Context,
  blocks: readonly Block[],
  array: number,
  { spanOf, remedy }: Circumstances,
): never {
  const { limits, device, sharesTerms } = context.target;
  const [maker, bin] = [
    new Items(context),
    new Bin(
      context,
      context.demands.places.filter((place) => place.array === array),
    ),
  ];
  const last = blocks
    .toSorted((a, b) => +!!a.demand - +!!b.demand)
    .find((block) => {
      bin.add(maker.of(block));
      return bin.excess > 0;
    });
  const name = (last ?? blocks.at(-1)!).demand?.name ?? servedBy(last!, blocks);
  const [cells, inputs] = [bin.outputs.length, bin.reads - (sharesTerms ? 0 : bin.fedBack)];
  const { mode, homeless } = device ? assignPins(context, bin.blocks, bin.places) : { mode: undefined, homeless: [] };
  const pins = mode ? mode.inputs.length + mode.cells.length : Infinity;
  const blamed = bin.places.find(({ signal, isInput }) =>
    homeless.some((claim) =>
      typeof claim === 'number' ? isInput && claim === context.variableOf(signal) : !isInput && claim.demand === signal,
    ),
  );

  const shortage =
    cells > limits.outputs
      ? `${plural(cells, 'output')}, but ${partOf(context)} has ${limits.outputs}`
      : sharesTerms && bin.terms > limits.terms
        ? `${bin.terms} product terms, but ${partOf(context)} has ${limits.terms}`
        : inputs > limits.inputs
          ? `${plural(inputs, 'input')}, but ${partOf(context)} has ${limits.inputs}`
          : inputs + cells > pins
            ? `${inputs + cells} pins for signals, but ${partOf(context)} has ${pins} in its ${mode!.name} mode`
            : undefined;
  const hint = [remedy, 'realize fewer outputs', device ? 'try another --device' : 'raise --limits'].join('; or ');
  if (shortage)
    fail('does-not-fit', spanOf(name), `${name} does not fit: with it, the array needs ${shortage}`, {
      hint: `${needsOf(context, blocks)}; ${hint}`,
    });
  if (blamed) {
    const { name: signal, pin, span } = blamed.request;
    const cell = mode!.cells.find((other) => other.pin === pin);
    const fault =
      pin === mode!.clock
        ? 'is the clock'
        : pin === mode!.enable
          ? 'enables the registers'
          : cell && !cell.readable
            ? 'cannot be read'
            : `has ${plural(cell?.terms ?? 0, 'term')}`;
    const needs = blamed.isInput
      ? 'is an input'
      : `needs ${plural(blocks.find(({ demand }) => demand === blamed.signal)!.sum.cover.size, 'product term')}`;
    fail(
      'does-not-fit',
      span,
      `${signal} ${needs}, but in the ${mode!.name} mode of ${partOf(context)}, which the other signals need, pin ${pin} ${fault}`,
      { hint: 'give it another pin, or none' },
    );
  }
  const terms = bin.outputs.map(({ termCount }) => termCount).sort((a, b) => b - a);
  const free = mode!.cells.map((cell) => cell.terms).sort((a, b) => b - a);
  fail(
    'does-not-fit',
    spanOf(name),
    `${name} does not fit: with it, the outputs need ${terms.join(', ')} product terms and ${plural(inputs, 'input')}, but the cells of ${partOf(context)} have ${free.join(', ')}, and the pins that are left do not suit`,
    { hint },
  );
}

function needsOf(context: Context, blocks: readonly Block[]): string {
  const inputs = unionOf(blocks.map(({ sum }) => sum.support)).length;
  const terms = context.target.sharesTerms
    ? distinctTerms(blocks)
    : blocks.reduce((sum, block) => sum + block.sum.cover.size, 0);
  return `in all, the logic has ${plural(blocks.length, 'sum')} with ${plural(terms, 'term')} of ${plural(inputs, 'signal')}`;
}

/** The name of a demand that depends on a link. */
function servedBy(link: Block, blocks: readonly Block[]): string {
  let block = link;
  while (!block.demand) {
    const { variable } = block;
    block = blocks.find(({ sum }) => sum.support.includes(variable))!;
  }
  return block.demand.name;
}

/** For logic that fits only in more arrays than are allowed. */
export function refuseCount(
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
