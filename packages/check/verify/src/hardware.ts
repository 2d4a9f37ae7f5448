import type { Literal, Memory, Network } from '@decksmith/logic';

/** Runs a network cycle by cycle, with its flip-flops and memories. */
export class Hardware {
  /** The words of each memory, in the order of the shell's. */
  readonly contents: Map<number, bigint>[];
  /** By node: 0, or -1 for 1. */
  private readonly values: Int32Array;
  private readonly next: Int8Array;

  constructor(readonly network: Network) {
    const { aig, shell } = network;
    this.values = new Int32Array(aig.size);
    this.next = new Int8Array(shell.flops.length);
    this.contents = shell.memories.map(({ contents }) => new Map(contents));
    for (const { output, initial } of shell.flops) this.setBit(output, +initial);
  }

  bit(literal: Literal): number {
    return (this.values[literal >> 1]! ^ literal) & 1;
  }

  setBit(source: Literal, bit: number): void {
    this.values[source >> 1] = -bit;
  }

  word(bits: readonly Literal[]): bigint {
    let value = 0n;
    for (let top = bits.length; top > 0; top -= 30) {
      const from = Math.max(0, top - 30);
      let chunk = 0;
      for (let at = top - 1; at >= from; at--) chunk = (chunk << 1) | this.bit(bits[at]!);
      value = (value << BigInt(top - from)) | BigInt(chunk);
    }
    return value;
  }

  setWord(sources: readonly Literal[], value: bigint): void {
    for (let from = 0; from < sources.length; from += 30) {
      const chunk = Number(BigInt.asUintN(30, value >> BigInt(from)));
      for (let at = from; at < Math.min(sources.length, from + 30); at++)
        this.setBit(sources[at]!, (chunk >> (at - from)) & 1);
    }
  }

  /** A memory that is not told to read gives wrong data, so that a wrong read signal shows. */
  settle(): void {
    const { aig, shell } = this.network;
    const ports = shell.memories.flatMap((memory, index) =>
      memory.readPorts.map((port) => ({ ...port, memory, words: this.contents[index]! })),
    );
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
  step(): { memory: Memory; address: number }[] {
    const { flops, memories, reset } = this.network.shell;
    const written = memories.flatMap((memory, index) => {
      const words = new Map<number, bigint>();
      for (const { address, data } of memory.writePorts.filter(({ enable }) => this.bit(enable))) {
        const word = Number(this.word(address));
        if (word < memory.words) words.set(word, (words.get(word) ?? 0n) | this.word(data));
      }
      for (const [address, value] of words) this.contents[index]!.set(address, value);
      return [...words.keys()].map((address) => ({ memory, address }));
    });
    const cleared = reset?.style === 'async' && this.bit(reset.signal) === 1;
    flops.forEach(
      ({ next, initial, word }, index) =>
        (this.next[index] = cleared && word === undefined ? +initial : this.bit(next)),
    );
    flops.forEach(({ output }, index) => this.setBit(output, this.next[index]!));
    return written;
  }
}
