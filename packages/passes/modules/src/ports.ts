import {
  addTo,
  type Argument,
  asRefs,
  type FacilityId,
  type FacilityRole,
  maskOf,
  placeParts,
  type Ref,
  ref,
  slice,
  wholeOf,
} from '@decksmith/ir';
import { joinRefs, runsIn, singleBits } from './bits.ts';
import type { Homes } from './homes.ts';
import type { Instance } from './instances.ts';

export const INPUT: FacilityRole = { kind: 'input', declaredAs: 'terminal' };
/** Any terminal becomes an output once something outside reads it. */
export const OUTPUT: FacilityRole = { kind: 'terminal' };

interface Port {
  readonly signal: Argument;
  readonly facility: FacilityId;
  used: bigint;
}

/**
 * The outer bits that an instance uses, as it sees them: as part of a parameter if there is one that has them, or else
 * as part of their facility. Two calls that pass different bits thus see the same.
 */
export class Signals {
  private readonly parts = new Map<FacilityId, { signal: Argument; part: Ref; offset: number }[]>();

  constructor(
    { parameters }: Instance,
    private readonly table: Homes,
  ) {
    for (const signal of parameters.toSorted((a, b) => a.value.width - b.value.width)) {
      for (const placed of placeParts(asRefs(signal.value) ?? []))
        addTo(this.parts, placed.part.facility, { signal, ...placed });
    }
  }

  /** The narrowest signal that has all these bits, and where in it they are. */
  locate(bits: Ref): { signal: Argument; low: number } {
    const { facility, low, width } = bits;
    const found = this.parts.get(facility)?.find(({ part }) => part.low <= low && low + width <= part.low + part.width);
    if (found) return { signal: found.signal, low: found.offset + low - found.part.low };
    const { localName: name, shape } = this.table.facilities[facility]!;
    const value = wholeOf(this.table, facility);
    addTo(this.parts, facility, { signal: { name, shape, value }, part: value, offset: 0 });
    return this.locate(bits);
  }
}

/** An instance's ports for one purpose: one for each signal, and as wide as it is. */
export class Ports {
  private readonly bySignal = new Map<Argument, Port>();
  private readonly byFacility = new Map<FacilityId, Port>();
  private readonly chosen = new Map<string, Ref>();

  constructor(
    private readonly instance: Instance,
    private readonly table: Homes,
    private readonly signals: Signals,
    private readonly role: FacilityRole,
    private readonly suffix = '',
  ) {}

  /** The bits of a port that stand for outer ones. */
  inner(outer: Ref): Ref {
    const { signal, low } = this.signals.locate(outer);
    let port = this.bySignal.get(signal);
    if (!port) {
      const { facility } = this.table.add(this.instance, signal.name + this.suffix, signal.shape, this.role);
      this.bySignal.set(signal, (port = { signal, facility, used: 0n }));
      this.byFacility.set(facility, port);
    }
    const bits = ref(port.facility, outer.width, low);
    port.used |= maskOf(bits);
    return bits;
  }

  /** Like `inner`, but an outer bit always gets the same port, even where parameters overlap. */
  unique(outer: Ref): Ref[] {
    const bits = singleBits(outer);
    const keys = bits.map(({ facility, low }) => `${facility} ${low}`);
    const fresh = keys.some((key) => this.chosen.has(key))
      ? (at: number) => this.inner(bits[at]!)
      : (at: number) => slice(this.inner(outer), outer.width - 1 - at, 1) as Ref;
    keys.forEach((key, at) => this.chosen.has(key) || this.chosen.set(key, fresh(at)));
    return joinRefs(keys.map((key) => this.chosen.get(key)!));
  }

  signalOf(port: FacilityId): Argument | undefined {
    return this.byFacility.get(port)?.signal;
  }

  outer({ facility, low, width }: Ref): Ref[] {
    return asRefs(slice(this.signalOf(facility)!.value, low, width))!;
  }

  /** The runs of bits that have been asked for. */
  used(): Ref[] {
    return [...this.bySignal.values()].flatMap(({ facility, used }) =>
      runsIn(used).map(({ low, width }) => ref(facility, width, low)),
    );
  }
}
