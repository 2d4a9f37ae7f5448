import { type Design, type FacilityId, groupBy, ones } from '@decksmith/ir';
import type { RegisterBit, StorageFacts, Tie, ValueRange } from '@decksmith/logic';

type ValueOf = (register: FacilityId) => bigint;

/** What optimization has assumed of a design's own registers, as rules over their values. */
export class Assumptions {
  private readonly ranges: readonly (ValueRange & { readonly allowed: ReadonlySet<bigint> })[];
  private readonly ties: readonly Tie[];
  private readonly tiesOf: ReadonlyMap<FacilityId, readonly Tie[]>;

  constructor({ facilities }: Design, { ties, ranges, recodings }: StorageFacts) {
    const recoded = recodings.map(({ facility, codes }) => ({
      facility,
      mask: ones(facilities[facility]!.width),
      values: [...codes.keys()],
    }));
    this.ranges = [...ranges, ...recoded]
      .filter(({ facility }) => facilities[facility])
      .map((range) => ({ ...range, allowed: new Set(range.values) }));
    this.ties = ties.filter(({ bit }) => facilities[bit.facility]);
    this.tiesOf = groupBy(this.ties, ({ bit }) => bit.facility);
  }

  /** The registers that break a rule, each with a value that keeps it. The caller may set them as they come. */
  *corrections(valueOf: ValueOf): Generator<[FacilityId, bigint]> {
    for (const { facility, mask, values, allowed } of this.ranges) {
      const value = valueOf(facility);
      if (!allowed.has(value & mask))
        yield [facility, (value & ~mask) | values[Number(value % BigInt(values.length))]!];
    }
    for (const tie of this.ties) if (!holds(tie, valueOf)) yield toggled(tie.bit, valueOf);
  }

  /** After some bits of a register were changed: the changes to the bits that they repeat. */
  *followers(register: FacilityId, changed: bigint, valueOf: ValueOf): Generator<[FacilityId, bigint]> {
    for (const tie of this.tiesOf.get(register) ?? [])
      if (tie.source && (changed >> BigInt(tie.bit.offset)) & 1n && !holds(tie, valueOf))
        yield toggled(tie.source, valueOf);
  }
}

function holds({ bit, source, inverted }: Tie, valueOf: ValueOf): boolean {
  const isHigh = (one: RegisterBit | undefined): boolean =>
    !!one && ((valueOf(one.facility) >> BigInt(one.offset)) & 1n) === 1n;
  return (isHigh(bit) !== isHigh(source)) === inverted;
}

const toggled = ({ facility, offset }: RegisterBit, valueOf: ValueOf): [FacilityId, bigint] => [
  facility,
  valueOf(facility) ^ (1n << BigInt(offset)),
];
