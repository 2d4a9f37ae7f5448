import {
  type Declarations,
  type Facility,
  type FacilityId,
  type FacilityRole,
  type Named,
  NameTable,
  plainShape,
  type Ref,
  ref,
} from '@decksmith/ir';

/** A copy of a table of facilities, to which new ones are appended under names derived from old ones. */
export class GrowingTable {
  readonly facilities: Facility[];
  private readonly names: NameTable;

  constructor({ facilities, aliases }: Declarations) {
    this.facilities = [...facilities];
    this.names = new NameTable([...facilities, ...aliases].map(({ name }) => name));
  }

  derive({ name: stem, block, span }: Named, suffix: string, width: number, role: FacilityRole): Ref {
    const name = this.names.claim(`${stem}_${suffix}`);
    const facility = { ...role, name, localName: name, block, span, width, shape: plainShape(width) };
    return ref(this.facilities.push(facility) - 1, width);
  }

  setRole(id: FacilityId, role: FacilityRole): void {
    const { name, localName, block, shape, width, span } = this.facilities[id]!;
    this.facilities[id] = { ...role, name, localName, block, shape, width, span };
  }
}
