import { type FacilityId, shapeWidth } from '@decksmith/ir';
import type { Flop, Network, StorageFacts, Tie } from '@decksmith/logic';
import type { PassResult } from '@decksmith/source';
import { findRanges, varyingBits } from './ranges.ts';
import { type Stand, withoutFlops } from './substitute.ts';
import { findConstants, findDuplicates, historiesOf } from './ties.ts';

/** What a design says of its registers. */
export interface RegisterRoles {
  /** The codes of the states in each state register. Those all stay usable, whether or not they can be reached. */
  readonly codes: ReadonlyMap<FacilityId, readonly bigint[]>;
  /** Registers from this id on were added by a pass. The check cannot set them, so they never stand for the others. */
  readonly firstGenerated: FacilityId;
}

/** Drops the flip-flops that are constant or repeat others, and finds the values that registers never hold. */
export function reduceRegisters(
  network: Network,
  roles?: RegisterRoles,
): PassResult<Network, Omit<StorageFacts, 'recodings'>> {
  const ties: Tie[] = [];
  let output = network;
  const drop = (stands: ReadonlyMap<Flop, Stand>): void => {
    for (const [{ facility, offset }, { source, flip }] of stands)
      ties.push({
        bit: { facility, offset },
        source: source && { facility: source.facility, offset: source.offset },
        inverted: flip === 1,
      });
    output = withoutFlops(output, stands);
  };
  const candidates = (): Flop[] =>
    output.shell.flops.filter(
      ({ facility, word, uninitialized }) => word === undefined && !uninitialized && !roles?.codes.has(facility),
    );

  if (candidates().length > 0) {
    let histories = historiesOf(output);
    const constants = findConstants(
      output,
      candidates().filter((flop) => histories.get(flop) === 0),
    );
    drop(constants);
    if (constants.size > 0) histories = historiesOf(output);
    const keyOf = (flop: Flop): string => {
      // Bits that stood still may be alike only because nothing has loaded them, so they must be the same bit of like words.
      const history = histories.get(flop) || `bit ${flop.offset} of ${shapeWidth(flop.register.shape)}`;
      return `${history} ${flop.facility >= (roles?.firstGenerated ?? 0)}`;
    };
    drop(findDuplicates(output, candidates(), keyOf));
  }

  const ranges = roles ? findRanges(output.aig, output.shell, roles.codes) : [];
  const fixed = new Map(
    ranges.map(({ facility, mask, values }) => [facility, mask & ~varyingBits(values, values[0]!)]),
  );
  const narrowed = output.shell.flops.filter(
    ({ facility, offset }) => ((fixed.get(facility) ?? 0n) >> BigInt(offset)) & 1n,
  );
  drop(new Map(narrowed.map((flop) => [flop, { source: undefined, flip: +flop.initial }])));
  // A tie's source may have been dropped later, so the later come first.
  return { output, stats: { ties: ties.reverse(), ranges }, diagnostics: [] };
}
