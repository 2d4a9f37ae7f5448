import { type Design, type FacilityId, NameTable } from '@decksmith/ir';
import type { Flop, Label, Memory, Origin, RegisterBit, StorageFacts } from '@decksmith/logic';
import type { Placement } from './hierarchy.ts';

/** The ids and names that the whole design has used, or has handed out since. */
export class Identities {
  private readonly names: NameTable;
  private nextId: FacilityId;

  constructor(readonly design: Design) {
    this.names = new NameTable([...design.facilities, ...design.aliases].map(({ name }) => name));
    this.nextId = design.facilities.length;
  }

  freshId(): FacilityId {
    return this.nextId++;
  }

  freshName(wanted: string): string {
    return this.names.claim(wanted);
  }
}

/** Tells what the storage and the terminals of one instance are in the whole design. */
export class Renamer {
  private readonly ids: Map<FacilityId, FacilityId>;
  /** Both go by the name in the unit. */
  private readonly declared = new Map<string, Origin>();
  private readonly generated = new Map<string, Origin>();

  /** @param prefix Goes before the names that synthesis has generated. */
  constructor(
    private readonly whole: Identities,
    private readonly placement: Placement,
    private readonly prefix: string,
  ) {
    this.ids = new Map(placement.origins);
    for (const [own, id] of placement.origins) {
      const { name, shape, span } = whole.design.facilities[id]!;
      this.declared.set(placement.unit.design.facilities[own]!.name, { name, shape, span });
    }
  }

  flop(flop: Flop): Flop {
    const facility = this.id(flop.facility);
    const known = this.whole.design.facilities[facility];
    if (!known) return { ...flop, facility, register: this.register(flop.register) };
    const { name, shape, span } = known;
    if (flop.word === undefined) return { ...flop, facility, register: { name, shape, span } };
    const word = { name: flop.register.name, shape, span };
    return { ...flop, facility, register: this.register(word, `${name}_${flop.word}`) };
  }

  memory(memory: Memory): Memory {
    const facility = this.id(memory.facility);
    const { name, span } = this.whole.design.facilities[facility]!;
    return { ...memory, facility, name, span };
  }

  /** Only the design's own terminals keep their labels. */
  label({ terminal: { name }, offset }: Label): Label | undefined {
    const terminal = this.declared.get(name);
    return terminal && { terminal, offset };
  }

  /** A unit does not write the registers that nothing depends on, so what it says of them is not so in the design. */
  facts({ ties, ranges, recodings }: StorageFacts): StorageFacts {
    const { unit, origins } = this.placement;
    const holds = ({ facility }: { facility: FacilityId }): boolean =>
      origins.has(facility) || facility >= unit.design.facilities.length;
    const bitOf = ({ facility, offset }: RegisterBit): RegisterBit => ({ facility: this.id(facility), offset });
    return {
      ties: ties
        .filter(({ bit }) => holds(bit))
        .map((tie) => ({ ...tie, bit: bitOf(tie.bit), source: tie.source && bitOf(tie.source) })),
      ranges: ranges.filter(holds).map((range) => ({ ...range, facility: this.id(range.facility) })),
      recodings: recodings
        .filter(holds)
        .map((old) => ({ ...old, facility: this.id(old.facility), register: this.id(old.register) })),
    };
  }

  private id(own: FacilityId): FacilityId {
    if (!this.ids.has(own)) this.ids.set(own, this.whole.freshId());
    return this.ids.get(own)!;
  }

  private register({ name, shape, span }: Origin, wanted = this.prefix + name): Origin {
    if (!this.generated.has(name)) this.generated.set(name, { name: this.whole.freshName(wanted), shape, span });
    return this.generated.get(name)!;
  }
}
