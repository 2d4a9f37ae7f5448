import type { Design, Element, FacilityId, Ref } from '@decksmith/ir';
import type { Origin } from '@decksmith/logic';

/** A port of a box's type. `pin` is the port of the unit around the box that stands for it. */
export interface BoxPort extends Origin {
  readonly pin: string;
}

export interface UnitBox {
  readonly name: string;
  readonly type: string;
  /** An index into `units`; undefined for an element. */
  readonly unit: number | undefined;
  readonly inputs: readonly BoxPort[];
  readonly outputs: readonly BoxPort[];
}

/** The top, or what some alike instances of a module have in common. */
export interface Unit {
  /** It needs nothing outside itself, and has the name of the module's type. */
  readonly design: Design;
  /** The ports of `design` that stand for the pins of its boxes. */
  readonly pins: ReadonlySet<string>;
  readonly boxes: readonly UnitBox[];
}

/** One use of a unit. */
export interface Placement {
  readonly unit: Unit;
  /** What the unit's facilities are in the whole design. Storage that nothing depends on is left out. */
  readonly origins: ReadonlyMap<FacilityId, FacilityId>;
  /** By the name of their box. */
  readonly modules: ReadonlyMap<string, Placement>;
  readonly elements: ReadonlyMap<string, Element>;
}

export interface Hierarchy {
  readonly design: Design;
  /** The top comes first, and a unit before all that it uses. */
  readonly units: readonly Unit[];
  readonly top: Placement;
  /** The bits of the design's inputs that each input of the top is. Elements drive the others. */
  readonly inputs: ReadonlyMap<string, Ref>;
}
