import { addTo, type Alias, type Design, type FacilityId, type Named } from '@decksmith/ir';
import { type Flop, type Network, NO_FACTS, type StorageFacts } from '@decksmith/logic';
import { Simulator } from '@decksmith/sim';
import { limits, type Span } from '@decksmith/source';
import { Assumptions } from './assumptions.ts';
import { Hardware } from './hardware.ts';

export interface Difference {
  readonly signal: string;
  /** Whether it showed in storage after the edge, or on an output before it. */
  readonly stored: boolean;
  /** What the deck says, and what the result does. */
  readonly expected: bigint;
  readonly actual: bigint;
  readonly span: Span;
}

/** The flip-flops of a register, or of one word of an expanded memory. Some bits may have none. */
interface Stored {
  readonly facility: FacilityId;
  readonly word: number | undefined;
  readonly mask: bigint;
  /** A literal for each bit; 0 where there is no flip-flop. */
  readonly bits: readonly number[];
  /** From the deck's values to the flip-flops', where they differ. */
  readonly codes: ReadonlyMap<bigint, bigint> | undefined;
}

/** A word's key is negative. */
const keyOf = (facility: FacilityId, word: number | undefined): number =>
  word === undefined ? facility : -1 - facility * limits.memoryWords - word;

/** Only the bits that have a place. */
const encoded = ({ codes, bits }: Stored, value: bigint): bigint =>
  codes ? BigInt.asUintN(bits.length, codes.get(value) ?? 0n) : value;

/** The reference simulator and a network, side by side. Ports match by name and storage by facility. */
export class Lockstep {
  readonly reference: Simulator;
  /**
   * Where the reference has routines, this runs their unrolled form alongside, since only statements can be sought and
   * counted. It judges nothing. Otherwise it is the reference.
   */
  readonly guide: Simulator;
  readonly hardware: Hardware;
  /** The words that either side wrote in the last step. */
  written: ReturnType<Simulator['step']> = [];
  private readonly simulators: readonly Simulator[];
  private readonly inputs: { id: FacilityId; bits: readonly number[] }[];
  private readonly outputs: { output: Alias; bits: readonly number[] }[];
  private readonly stored = new Map<number, Stored>();
  private readonly assumptions: Assumptions;
  private readonly valueOf = (register: FacilityId): bigint => this.reference.values[register]!;

  constructor(
    private readonly design: Design,
    network: Network,
    facts: StorageFacts = NO_FACTS,
    source = design,
  ) {
    this.assumptions = new Assumptions(design, facts);
    this.guide = new Simulator(design);
    this.reference = source.routines?.length ? new Simulator(source) : this.guide;
    this.simulators = [...new Set([this.guide, this.reference])];
    this.hardware = new Hardware(network);
    const ports = new Map([...network.shell.inputs, ...network.shell.outputs].map(({ name, bits }) => [name, bits]));
    const bitsOf = ({ name, width }: Named): readonly number[] => {
      const bits = ports.get(name);
      if (bits?.length !== width) throw new Error(`the result has no port ${name} of ${width} bits`);
      return bits;
    };
    this.inputs = design.facilities.flatMap((facility, id) =>
      facility.kind === 'input' ? [{ id, bits: bitsOf(facility) }] : [],
    );
    this.outputs = design.outputs.map((output) => ({ output, bits: bitsOf(output) }));

    // Phase counters and delay lines are not facilities of the design. They show through what they drive.
    const recodings = new Map(facts.recodings.map((recoding) => [recoding.register, recoding]));
    const groups = new Map<number, Flop[]>();
    for (const flop of network.shell.flops) {
      const facility = recodings.get(flop.facility)?.facility ?? flop.facility;
      if (design.facilities[facility]) addTo(groups, keyOf(facility, flop.word), flop);
    }
    for (const [key, flops] of groups) {
      const { facility, codes } = recodings.get(flops[0]!.facility) ?? {
        facility: flops[0]!.facility,
        codes: undefined,
      };
      const bits = Array<number>(
        flops.reduce(
          (width, { offset }) => Math.max(width, offset + 1),
          codes ? 0 : design.facilities[facility]!.width,
        ),
      ).fill(0);
      for (const { offset, output } of flops) bits[offset] = output;
      const mask = flops.reduce((all, { offset }) => all | (1n << BigInt(offset)), 0n);
      this.stored.set(key, { facility, word: flops[0]!.word, bits, mask, codes });
    }
  }

  setInput(facility: FacilityId, value: bigint): void {
    for (const simulator of this.simulators) simulator.put(facility, value);
  }

  /** Gives a register a value on both sides. `meetAssumptions` must follow. */
  forceRegister(facility: FacilityId, value: bigint): void {
    const changed = value ^ this.valueOf(facility);
    this.put(facility, value);
    for (const [source, its] of this.assumptions.followers(facility, changed, this.valueOf))
      this.forceRegister(source, its);
  }

  /** Moves the registers to a state that the result was made for. */
  meetAssumptions(): void {
    for (const [facility, value] of this.assumptions.corrections(this.valueOf)) this.put(facility, value);
  }

  forceWord(memory: FacilityId, address: number, value: bigint): void {
    for (const simulator of this.simulators) simulator.writeWord(memory, address, value);
    this.hardware.contents.get(memory)?.set(address, value);
    this.forceFlops(keyOf(memory, address), value);
  }

  /** One cycle with the reference's present inputs. */
  step(): Difference | undefined {
    const { reference, hardware } = this;
    this.settle(0);
    for (const { output, bits } of this.outputs) {
      const expected = reference.get(output.value);
      if (hardware.holds(bits, expected)) continue;
      return { signal: output.name, stored: false, expected, actual: hardware.word(bits), span: output.span };
    }
    this.written = [...this.stepSource(), ...hardware.step()];
    return this.compareStorage(this.written);
  }

  /** One cycle with the reset input high. The network must have one. */
  reset(): Difference | undefined {
    this.settle(1);
    this.resetSource();
    return this.compareStorage(this.hardware.step());
  }

  /** An edge that leaves the network out. Returns the memory words that were written. */
  stepSource(): ReturnType<Simulator['step']> {
    if (this.guide !== this.reference) this.guide.step();
    return this.reference.step();
  }

  resetSource(): void {
    for (const simulator of this.simulators) simulator.reset();
  }

  private settle(reset: number): void {
    const { hardware } = this;
    const line = hardware.network.shell.reset;
    if (line) hardware.setBit(line.signal, reset);
    for (const { id, bits } of this.inputs) hardware.setWord(bits, this.reference.values[id]!);
    hardware.settle();
  }

  private put(facility: FacilityId, value: bigint): void {
    for (const simulator of this.simulators) simulator.put(facility, value);
    this.forceFlops(keyOf(facility, undefined), value);
  }

  private forceFlops(key: number, value: bigint): void {
    const stored = this.stored.get(key);
    if (stored) this.hardware.setWord(stored.bits, encoded(stored, value));
  }

  private compareStorage(written: readonly { memory: FacilityId; address: number }[]): Difference | undefined {
    const { reference, hardware, design } = this;
    const differs = (
      facility: FacilityId,
      word: number | undefined,
      expected: bigint,
      actual: bigint,
    ): Difference | undefined => {
      const { name, span } = design.facilities[facility]!;
      return expected === actual
        ? undefined
        : { signal: word === undefined ? name : `${name}(${word})`, stored: true, expected, actual, span };
    };
    for (const [facility, assumed] of this.assumptions.corrections(this.valueOf))
      return differs(facility, undefined, this.valueOf(facility), assumed);
    for (const stored of this.stored.values()) {
      const { facility, word, mask, bits } = stored;
      const expected = encoded(
        stored,
        word === undefined ? this.valueOf(facility) : reference.readWord(facility, BigInt(word)),
      );
      if (hardware.holds(bits, expected)) continue;
      const difference = differs(facility, word, expected, hardware.word(bits) | (expected & ~mask));
      if (difference) return difference;
    }
    for (const { memory, address } of written) {
      const words = hardware.contents.get(memory);
      const difference =
        words && differs(memory, address, reference.readWord(memory, BigInt(address)), words.get(address) ?? 0n);
      if (difference) return difference;
    }
    return undefined;
  }
}
