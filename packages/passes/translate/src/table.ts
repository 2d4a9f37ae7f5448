import {
  type Declarations,
  type Facility,
  type FacilityRole,
  type Named,
  NameTable,
  plainShape,
  type Ref,
  ref,
} from '@decksmith/ir';

/** A design's facility table, to which a pass adds facilities under new names. */
export class FacilityTable {
  readonly facilities: Facility[];
  readonly names: NameTable;

  constructor({ facilities, aliases }: Pick<Declarations, 'facilities' | 'aliases'>) {
    this.facilities = [...facilities];
    this.names = new NameTable([...facilities, ...aliases].map(({ name }) => name));
  }

  /**
   * @param name A name that `names` has handed out.
   * @param origin What the facility is made for.
   */
  add(name: string, width: number, role: FacilityRole, { block, span }: Pick<Named, 'block' | 'span'>): Ref {
    return ref(
      this.facilities.push({ ...role, name, localName: name, block, span, width, shape: plainShape(width) }) - 1,
      width,
    );
  }

  /** Adds one that is named after its origin. */
  derive(origin: Named, suffix: string, width: number, role: FacilityRole): Ref {
    return this.add(this.names.claim(`${origin.name}_${suffix}`), width, role, origin);
  }

  /** A facility keeps its name and its id. */
  setRole(id: number, role: FacilityRole): void {
    const { name, localName, block, shape, width, span } = this.facilities[id]!;
    this.facilities[id] = { ...role, name, localName, block, shape, width, span };
  }
}
