import { addTo, type Alias, type Design, type FacilityId, type Named } from '@decksmith/ir';
import type { Flop, Network } from '@decksmith/logic';
import { Simulator } from '@decksmith/sim';
import { limits, type Span } from '@decksmith/source';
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
}

/** A word's key is negative. */
const keyOf = (facility: FacilityId, word: number | undefined): number =>
  word === undefined ? facility : -1 - facility * limits.memoryWords - word;

/** The reference simulator and a network, side by side. Ports match by name and storage by facility. */
export class Lockstep {
  readonly reference: Simulator;
  readonly hardware: Hardware;
  private readonly inputs: { id: FacilityId; bits: readonly number[] }[];
  private readonly outputs: { output: Alias; bits: readonly number[] }[];
  private readonly stored = new Map<number, Stored>();

  constructor(
    private readonly design: Design,
    network: Network,
  ) {
    this.reference = new Simulator(design);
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
    const groups = new Map<number, Flop[]>();
    for (const flop of network.shell.flops)
      if (design.facilities[flop.facility]) addTo(groups, keyOf(flop.facility, flop.word), flop);
    for (const [key, flops] of groups) {
      const { facility, word } = flops[0]!;
      const bits = Array<number>(design.facilities[facility]!.width).fill(0);
      for (const { offset, output } of flops) bits[offset] = output;
      this.stored.set(key, {
        facility,
        word,
        bits,
        mask: flops.reduce((mask, { offset }) => mask | (1n << BigInt(offset)), 0n),
      });
    }
  }

  /** Gives a register a value on both sides. */
  forceRegister(facility: FacilityId, value: bigint): void {
    this.reference.put(facility, value);
    this.forceFlops(keyOf(facility, undefined), value);
  }

  forceWord(memory: FacilityId, address: number, value: bigint): void {
    this.reference.writeWord(memory, address, value);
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
    const written = reference.step();
    return this.compareStorage([...written, ...hardware.step()]);
  }

  /** One cycle with the reset input high. The network must have one. */
  reset(): Difference | undefined {
    this.settle(1);
    this.reference.reset();
    return this.compareStorage(this.hardware.step());
  }

  private settle(reset: number): void {
    const { hardware } = this;
    const line = hardware.network.shell.reset;
    if (line) hardware.setBit(line.signal, reset);
    for (const { id, bits } of this.inputs) hardware.setWord(bits, this.reference.values[id]!);
    hardware.settle();
  }

  private forceFlops(key: number, value: bigint): void {
    const stored = this.stored.get(key);
    if (stored) this.hardware.setWord(stored.bits, value);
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
    for (const { facility, word, mask, bits } of this.stored.values()) {
      const expected = word === undefined ? reference.values[facility]! : reference.readWord(facility, BigInt(word));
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
