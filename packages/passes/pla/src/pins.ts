/** Gives the signals of one array their pins, by bipartite matching in each mode of the device. */
import type { Mode } from '@decksmith/logic';
import { unionOf } from '@decksmith/minimize';
import type { Block, Context } from './blocks.ts';
import type { Place } from './demands.ts';

/** A block's output, or a variable that comes in from outside. */
export type Claim = Block | number;

export interface Pinning {
  readonly mode: Mode;
  readonly pins: ReadonlyMap<Claim, number>;
  /** Those that got none. */
  readonly homeless: readonly Claim[];
}

/** The first mode in which all have a pin, or else the one that comes nearest. */
export function assignPins(context: Context, blocks: readonly Block[], places: readonly Place[]): Pinning {
  const isClocked = blocks.some(({ demand }) => demand?.flop !== undefined);
  const modes = context.target.device!.modes.filter(({ clock }) => (clock !== undefined) === isClocked);
  return modes
    .map((mode) => pinsInMode(context, mode, blocks, places))
    .reduce((best, other) => (other.homeless.length < best.homeless.length ? other : best));
}

/** Outputs take their pins in the order of the ports, so that the bits of a word lie side by side. Links come last. */
const rank = ({ demand }: Block): number => demand?.sink ?? Number.MAX_SAFE_INTEGER;

function pinsInMode(context: Context, mode: Mode, blocks: readonly Block[], places: readonly Place[]): Pinning {
  const fixed = new Map(
    places.filter(({ isInput }) => isInput).map(({ signal, request }) => [context.variableOf(signal), request.pin]),
  );
  const reads = unionOf([[...fixed.keys()], ...blocks.map(({ sum }) => sum.support)]);
  const isInner = (variable: number): boolean =>
    mode.feedback && !fixed.has(variable) && blocks.some((block) => block.variable === variable);
  const readable = [
    ...mode.inputs,
    ...mode.cells
      .filter((cell) => cell.readable)
      .map(({ pin }) => pin)
      .reverse(),
  ];

  const choices = new Map<Claim, number[]>();
  const allow = (claim: Claim, pins: number[], wanted: number | undefined): unknown =>
    choices.set(claim, wanted === undefined ? pins : pins.filter((pin) => pin === wanted));
  for (const block of blocks.toSorted((a, b) => rank(a) - rank(b))) {
    const isRead = reads.includes(block.variable) && isInner(block.variable);
    const cells = mode.cells.filter(
      (cell) =>
        block.sum.cover.size <= (block.demand?.flop === undefined ? cell.terms : cell.registerTerms) &&
        (cell.readable || !isRead),
    );
    allow(
      block,
      cells.map(({ pin }) => pin),
      context.placeOf(block)?.request.pin,
    );
  }
  for (const variable of reads) if (!isInner(variable)) allow(variable, readable, fixed.get(variable));

  const owners = new Map<number, Claim>();
  const seat = (claim: Claim, tried: Set<number>): boolean => {
    const pins = choices.get(claim)!;
    const pin =
      pins.find((free) => !owners.has(free)) ??
      pins.find((held) => !tried.has(held) && seat(owners.get(held)!, tried.add(held)));
    if (pin !== undefined) owners.set(pin, claim);
    return pin !== undefined;
  };
  const isFixed = (claim: Claim): number => +(choices.get(claim)!.length < 2);
  const homeless = [...choices.keys()]
    .sort((a, b) => isFixed(b) - isFixed(a))
    .filter((claim) => !seat(claim, new Set()));
  return { mode, pins: new Map([...owners].map(([pin, claim]) => [claim, pin])), homeless };
}
