import { type Facility, type FacilityRole, NameTable, plainShape, type Ref, ref } from '@decksmith/ir';
import type { Origin } from './flow.ts';

/** A design's facilities, with room for generated ones. */
export class Table {
  readonly facilities: Facility[];
  private readonly names: NameTable;

  /** @param others Whatever else has a name that must not be taken. */
  constructor(facilities: readonly Facility[], others: readonly { readonly name: string }[]) {
    this.facilities = [...facilities];
    this.names = new NameTable([...facilities, ...others].map(({ name }) => name.toUpperCase()));
  }

  add({ stem, span }: Origin, suffix: string, width: number, role: FacilityRole, block = 0): Ref {
    const name = this.names.claimInAnyCase(`${stem}_${suffix}`);
    const facility = { name, localName: name, block, span, width, shape: plainShape(width), ...role };
    return ref(this.facilities.push(facility) - 1, width);
  }

  register(origin: Origin, suffix: string, width: number): Ref {
    return this.add(origin, suffix, width, { kind: 'register', initial: 0n, generated: true });
  }

  terminal(origin: Origin, suffix: string, width: number): Ref {
    return this.add(origin, suffix, width, { kind: 'terminal', generated: true });
  }

  originOf(id: number): Origin {
    const { name, span } = this.facilities[id]!;
    return { stem: name, span };
  }
}
