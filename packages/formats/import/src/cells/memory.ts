/**
 * Yosys's memories as ours, which read at once, write whole words, and OR the writes that meet. So a clocked read gets
 * flip-flops, a write of some bits first reads its word, and writes that meet are all given the last one's data.
 */
import { bitLength } from '@decksmith/ir';
import { HIGH, type Literal, type Memory } from '@decksmith/logic';
import { fail, limits, type Span } from '@decksmith/source';
import { checkWidth, type Circuit } from '../circuit.ts';
import { type Bits, equals, numberBits, resize, subtract } from './arithmetic.ts';
import { addStorageBit, type StorageBit } from './flip-flops.ts';

export interface MemoryShape {
  readonly name: string;
  readonly span: Span;
  readonly words: number;
  readonly width: number;
  /** The address of the first word. */
  readonly offset: number;
}

export interface WritePort {
  readonly span: Span;
  readonly clock: Literal;
  readonly address: Bits;
  /** One for each bit. */
  readonly enables: Bits;
  readonly data: Bits;
}

export interface ReadPort {
  readonly span: Span;
  readonly address: Bits;
  readonly nets: Bits;
  readonly register?:
    | {
        bit(offset: number): Omit<StorageBit, 'net' | 'data'>;
        /** Whether it takes the data that a port writes at the same edge. */
        isTransparent(port: WritePort): boolean;
      }
    | undefined;
}

export function checkMemory({ name, span, words, width }: Omit<MemoryShape, 'offset'>): void {
  checkWidth(width, `a word of ${name}`, span);
  if (words < 1 || width < 1) fail('bad-declaration', span, `the memory ${name} has no bits`);
  if (words > limits.memoryWords) fail('limit', span, `${name} has more than ${limits.memoryWords} words`);
}

/** @param writes A later one wins over an earlier one. */
export function addMemory(
  circuit: Circuit,
  { offset, ...shape }: MemoryShape,
  contents: Memory['contents'],
  reads: readonly ReadPort[],
  writes: readonly WritePort[],
): void {
  const { aig } = circuit;
  const clock = writes[0]?.clock;
  const stranger = writes.find((port) => port.clock !== clock);
  if (stranger)
    fail('unsupported-clock', stranger.span, `the ports of ${shape.name} write on different clocks`, {
      hint: 'use the rising edge of one input for all of them',
    });
  circuit.reserve(writes.length * (writes.length + reads.length) * shape.width, shape.span);

  const wordAt = (address: Bits): Bits => {
    const width = Math.max(address.length, offset > 0 ? bitLength(offset + shape.words - 1) : 1);
    return subtract(aig, resize(address, width), numberBits(offset, width));
  };
  const readPorts: Memory['readPorts'][number][] = [];
  const read = (address: Bits): Bits => {
    readPorts.push({ address: wordAt(address), data: Array.from({ length: shape.width }, () => aig.addInput()) });
    return readPorts.at(-1)!.data;
  };
  const overwritten = (word: Bits, address: Bits, ports: readonly WritePort[]): Bits =>
    ports.reduce((old, { address: other, enables, data }) => {
      const width = Math.max(address.length, other.length);
      const meets = equals(aig, resize(address, width), resize(other, width));
      return old.map((bit, at) => aig.mux(aig.and(meets, enables[at]!), data[at]!, bit));
    }, word);

  for (const { span, address, nets, register } of reads) {
    const word = overwritten(
      read(address),
      address,
      writes.filter((port) => register?.isTransparent(port)),
    );
    nets.forEach((net, at) => {
      if (register) addStorageBit(circuit, { ...register.bit(at), net, data: word[at]! }, span);
      else circuit.drive(net, word[at]!, span);
    });
  }
  const writePorts = writes.map(({ address, enables, data }, index) => {
    const isWhole = enables.every((enable) => enable === enables[0]);
    return {
      enable: isWhole ? enables[0]! : aig.all('or', enables),
      address: wordAt(address),
      data: isWhole ? overwritten(data, address, writes.slice(index + 1)) : overwritten(read(address), address, writes),
    };
  });
  circuit.memories.push({ ...shape, clock, contents, read: HIGH, readPorts, writePorts });
}
