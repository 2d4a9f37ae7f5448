/** Clocks and delays. Each is a ring of values, whose word `cycle % length` is the present one. */
import { type FacilityId, type FacilityOf, memoryWord, type Ref, wholeOf } from '@decksmith/ir';
import { increase, is, number, type Order, set, when, write } from '../orders.ts';
import type { Context } from './context.ts';

export interface Ring {
  readonly facility: FacilityId;
  readonly length: number;
  readonly list: number;
  readonly position: Ref;
  /** For a delay, what is connected to it in this cycle. */
  readonly next: Ref | undefined;
}

export function ringsOf({ design, storage }: Context): Ring[] {
  return design.facilities.flatMap((facility, id): Ring[] => {
    if (facility.kind !== 'clock' && facility.kind !== 'delay') return [];
    const words =
      facility.kind === 'clock'
        ? Array.from({ length: facility.period }, (_, cycle) => pulseOf(facility, cycle))
        : Array<bigint>(facility.cycles).fill(facility.initial);
    const list = storage.declareList(facility.width, words.length, new Map(words.entries()));
    const next = facility.kind === 'delay' ? storage.scratch(facility.width) : undefined;
    return [{ facility: id, length: words.length, list, position: storage.declare('kept', 32), next }];
  });
}

function pulseOf({ period, width: phases }: FacilityOf<'clock'>, cycle: number): bigint {
  const ended = ((cycle + 1) * phases) / period;
  return Number.isInteger(ended) ? 1n << BigInt(phases - ended) : 0n;
}

export function advance({ design }: Context, { facility, length, list, position, next }: Ring): Order[] {
  const whole = wholeOf(design, facility);
  const at = length === 1 ? number(0, 1) : position;
  return [
    ...(next ? [write(list, at, next)] : []),
    ...(length === 1 ? [] : when(is(position, length - 1), [set(position, 0)], [increase(position)])),
    set(whole, (length === 1 && next) || memoryWord(list, whole.width, at)),
  ];
}
