import type { FacilityId } from '@decksmith/ir';
import { hasAsyncReset, type Literal, LOW, type Memory, type Network } from '@decksmith/logic';

/** Bits that fit a small integer. */
const CHUNK = 30;

type ReadPort = Memory['readPorts'][number] & { readonly memory: Memory; readonly words: ReadonlyMap<number, bigint> };

/** Runs a network cycle by cycle, with its flip-flops and memories. */
export class Hardware {
  /** The words of each memory that kept its ports. */
  readonly contents: ReadonlyMap<FacilityId, Map<number, bigint>>;
  /** By node: 0, or -1 for 1. */
  private readonly values: Int32Array;
  private readonly next: Int8Array;
  private readonly nextLiterals: Int32Array;
  private readonly outputLiterals: Int32Array;
  private readonly ports: readonly ReadPort[];

  constructor(readonly network: Network) {
    const { aig, shell } = network;
    this.values = new Int32Array(aig.size);
    this.next = new Int8Array(shell.flops.length);
    this.contents = new Map(shell.memories.map(({ facility, contents }) => [facility, new Map(contents)]));
    this.nextLiterals = Int32Array.from(shell.flops, ({ next }) => next);
    this.outputLiterals = Int32Array.from(shell.flops, ({ output }) => output);
    this.ports = shell.memories.flatMap((memory) =>
      memory.readPorts.map((port) => ({ ...port, memory, words: this.contents.get(memory.facility)! })),
    );
    for (const { output, initial } of shell.flops) this.setBit(output, +initial);
  }

  bit(literal: Literal): number {
    return (this.values[literal >> 1]! ^ literal) & 1;
  }

  setBit(source: Literal, bit: number): void {
    this.values[source >> 1] = -bit;
  }

  word(bits: readonly Literal[]): bigint {
    if (bits.length <= CHUNK) return BigInt(this.chunk(bits, 0));
    let value = 0n;
    for (let from = 0; from < bits.length; from += CHUNK) value |= BigInt(this.chunk(bits, from)) << BigInt(from);
    return value;
  }

  /** Quicker than comparing with `word`. */
  holds(bits: readonly Literal[], value: bigint): boolean {
    return bits.length <= CHUNK ? this.chunk(bits, 0) === Number(value) : this.word(bits) === value;
  }

  /** Passes over any source that is the constant 0. */
  setWord(sources: readonly Literal[], value: bigint): void {
    for (let from = 0; from < sources.length; from += CHUNK) {
      const chunk = Number(sources.length <= CHUNK ? value : BigInt.asUintN(CHUNK, value >> BigInt(from)));
      for (let at = from; at < sources.length && at < from + CHUNK; at++) {
        if (sources[at] !== LOW) this.setBit(sources[at]!, (chunk >> (at - from)) & 1);
      }
    }
  }

  private chunk(bits: readonly Literal[], from: number): number {
    let chunk = 0;
    for (let at = from; at < bits.length && at < from + CHUNK; at++) chunk |= this.bit(bits[at]!) << (at - from);
    return chunk;
  }

  /** A memory that is not told to read gives wrong data, so that a wrong read signal shows. */
  settle(): void {
    const { aig } = this.network;
    const { ports } = this;
    // One port's data may be another's address. Each round settles at least one more.
    for (let round = 0, changed = true; changed && round <= ports.length; round++) {
      aig.simulate(this.values);
      changed = false;
      for (const { address, data, words } of ports) {
        const value = words.get(Number(this.word(address))) ?? 0n;
        changed ||= value !== this.word(data);
        this.setWord(data, value);
      }
    }
    const idle = ports.filter(({ memory }) => !this.bit(memory.read));
    for (const { data } of idle) this.setWord(data, ~this.word(data));
    if (idle.length) aig.simulate(this.values);
  }

  /** The clock's edge, after `settle`. Returns the words that were written. */
  step(): { memory: FacilityId; address: number }[] {
    const { flops, memories, reset } = this.network.shell;
    const written = memories.flatMap((memory) => {
      const words = new Map<number, bigint>();
      for (const { address, data } of memory.writePorts.filter(({ enable }) => this.bit(enable))) {
        const word = Number(this.word(address));
        if (word < memory.words) words.set(word, (words.get(word) ?? 0n) | this.word(data));
      }
      for (const [address, value] of words) this.contents.get(memory.facility)!.set(address, value);
      return [...words.keys()].map((address) => ({ memory: memory.facility, address }));
    });
    const cleared = reset?.style === 'async' && this.bit(reset.signal) !== +!!reset.activeLow;
    const { next, nextLiterals, outputLiterals } = this;
    for (let index = 0; index < next.length; index++) next[index] = this.bit(nextLiterals[index]!);
    if (cleared)
      flops.forEach((flop, index) => hasAsyncReset(this.network.shell, flop) && (next[index] = +flop.initial));
    for (let index = 0; index < next.length; index++) this.setBit(outputLiterals[index]!, next[index]!);
    return written;
  }
}
