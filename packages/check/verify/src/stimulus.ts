import { type Design, type FacilityId, facilityOf, type FacilityOf, ones, ref } from '@decksmith/ir';
import type { Random } from '@decksmith/source';
import type { Goal, Goals } from './coverage.ts';
import { Justifier, type Pin } from './justify.ts';
import type { Lockstep } from './lockstep.ts';

/** Tries at a goal, once registers may be set, before it is taken to be impossible. */
const PATIENCE = 12;
/** Steps for turning over one bit of a terminal, which is done in passing. */
const SMALL_BUDGET = 32;
/** Words of each memory that get random contents. */
const FILLED_WORDS = 4096;

/** What takes the values. */
export type Steered = Pick<Lockstep, 'guide' | 'reference' | 'setInput' | 'forceRegister' | 'forceWord'>;

/** Chooses each cycle's values: random ones first, and over them those that lead to goals. */
export class Explorer {
  private readonly justifier: Justifier;
  private readonly inputs: FacilityId[];
  private readonly registers: FacilityId[];
  private readonly terminals: FacilityId[];
  private readonly memories: FacilityId[];
  private pending: Goal[];
  private cursor = 0;
  private lastValue = 0n;

  constructor(
    private readonly design: Design,
    private readonly pair: Steered,
    private readonly goals: Goals,
    private readonly random: Random,
  ) {
    const ofKind = (kind: string): FacilityId[] =>
      design.facilities.flatMap((facility, id) => (facility.kind === kind ? [id] : []));
    [this.inputs, this.registers, this.terminals, this.memories] = [
      ofKind('input'),
      ofKind('register'),
      ofKind('terminal').filter((id) => !facilityOf(design, id, 'terminal').isRemoved),
      ofKind('memory'),
    ];
    this.justifier = new Justifier(design, pair.guide.values, random);
    this.pending = goals.all;
  }

  /** Whether any goal is neither reached nor given up. */
  get hasGoals(): boolean {
    return this.pending.length > 0;
  }

  /** From now on registers and memory words are set too, but for the registers that are fixed. */
  startForcing(isFixed?: (register: FacilityId) => boolean): void {
    this.justifier.isFixed = isFixed;
    this.goals.forcing = this.justifier.mayForce = true;
  }

  fillMemories(): void {
    for (const id of this.memories) {
      const { words, width } = this.design.facilities[id] as FacilityOf<'memory'>;
      for (let word = 0; word < Math.min(words, FILLED_WORDS); word++)
        this.pair.forceWord(id, word, this.random.bits(width));
    }
  }

  nextCycle(): void {
    const { random, justifier, pair, design } = this;
    const { values } = pair.guide;
    for (const id of this.inputs)
      if (random.chance(0.8)) pair.setInput(id, this.someValue(design.facilities[id]!.width));
    if (justifier.mayForce && random.chance(0.75)) {
      for (const id of this.registers) pair.forceRegister(id, this.someValue(design.facilities[id]!.width));
    }

    justifier.clear();
    // A share of the goals in each cycle, so that a large design needs no more cycles than a small one.
    const share = 2 + (this.goals.all.length >> 7);
    this.pending = this.pending.filter(({ reached, attempts }) => !reached && attempts < PATIENCE);
    for (let count = Math.min(this.pending.length, 2 * share); count > 0; count--) {
      const goal = this.pending[this.cursor++ % this.pending.length]!;
      const isFirst = justifier.pins.length === 0;
      if ((justifier.seek(goal.condition, 0, 1) || isFirst) && justifier.mayForce) goal.attempts++;
    }
    for (let count = random.below(share); count > 0 && this.goals.all.length; count--)
      justifier.seek(random.pick(this.goals.all).condition, 0, 1);
    if (this.terminals.length) {
      const id = random.pick(this.terminals);
      const offset = random.below(design.facilities[id]!.width);
      justifier.seek(ref(id, 1, offset), 0, Number((~values[id]! >> BigInt(offset)) & 1n), SMALL_BUDGET);
    }

    // A near miss shows that each bit of a condition counts.
    const spoilt = justifier.pins.length && random.chance(0.25) ? random.pick(justifier.pins) : undefined;
    for (const pin of justifier.pins) this.apply(pin, pin === spoilt ? pin.bit ^ 1 : pin.bit);
  }

  private apply({ facility, word, offset }: Pin, bit: number): void {
    const { pair } = this;
    const before =
      word === undefined ? pair.reference.values[facility]! : pair.reference.readWord(facility, BigInt(word));
    if (Number((before >> BigInt(offset)) & 1n) === bit) return;
    const value = before ^ (1n << BigInt(offset));
    if (word === undefined) pair.forceRegister(facility, value);
    else pair.forceWord(facility, word, value);
  }

  /** Mostly uniform, with the patterns that long carries and wide comparisons need. */
  private someValue(width: number): bigint {
    const { random } = this;
    if (width === 1) return random.word() & 1 ? 1n : 0n;
    const all = ones(width);
    const kind = random.below(12);
    const base = kind > 3 ? random.bits(width) : [0n, all, this.lastValue & all, ~this.lastValue & all][kind]!;
    return (this.lastValue = kind <= 3 && random.chance(0.5) ? base ^ (1n << BigInt(random.below(width))) : base);
  }
}
