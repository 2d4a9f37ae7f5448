import type { FacilityId, FacilityOf, NameTable } from '@decksmith/ir';
import { type Aig, type Flop, type Literal, LOW, type Memory } from '@decksmith/logic';
import { fail, limits } from '@decksmith/source';
import { andOr, decode, type Goal, readStep, selectWord } from './selection.ts';

/** The bit-level form of one memory. */
export interface MemoryForm {
  read(address: readonly Literal[]): readonly Literal[];
  finish(read: Literal, writePorts: Memory['writePorts']): { memories: Memory[]; flops: Flop[] };
}

/** The memory stays outside the logic, with one read port for each address. */
export function memoryWithPorts(facility: FacilityId, memory: FacilityOf<'memory'>, aig: Aig): MemoryForm {
  const ports = new Map<string, Memory['readPorts'][number]>();
  const { name, span, words, width, contents } = memory;
  return {
    read(address) {
      const port = ports.get(address.join()) ?? { address, data: Array.from({ length: width }, () => aig.addInput()) };
      ports.set(address.join(), port);
      return port.data;
    },
    finish: (read, writePorts) => ({
      memories: [{ name, span, facility, words, width, contents, read, readPorts: [...ports.values()], writePorts }],
      flops: [],
    }),
  };
}

/** Each word becomes a register, and each port a decoder or, for a goal, a tree. */
export function memoryOfFlops(
  facility: FacilityId,
  memory: FacilityOf<'memory'>,
  aig: Aig,
  names: NameTable,
  goal: Goal | undefined,
): MemoryForm {
  const { name, words, width, shape, contents, span } = memory;
  if (words * width > limits.memoryFlops) {
    fail('limit', span, `${name} has ${words * width} bits, and at most ${limits.memoryFlops} can become flip-flops`, {
      hint: 'leave out --memory flops',
    });
  }
  const cells = Array.from({ length: words }, () => Array.from({ length: width }, () => aig.addInput()));
  const selects = (address: readonly Literal[], word: number): Literal =>
    word >= 2 ** address.length
      ? LOW
      : aig.all(
          'and',
          address.map((bit, at) => (at < 31 && (word >> at) & 1 ? bit : bit ^ 1)),
        );

  return {
    read(address) {
      if (goal) return selectWord(aig, address, cells, readStep(goal, width));
      const lines = cells.map((_, word) => selects(address, word));
      return cells[0]!.map((_, offset) =>
        andOr(
          aig,
          lines,
          cells.map((cell) => cell[offset]!),
        ),
      );
    },
    finish(_, writePorts) {
      const decoded = goal && writePorts.map(({ enable, address }) => decode(aig, address, words, enable));
      const flops = cells.flatMap((cell, word) => {
        const register = { name: names.claim(`${name}_${word}`), shape, span };
        const hits =
          decoded?.map((lines) => lines[word]!) ??
          writePorts.map(({ enable, address }) => aig.and(enable, selects(address, word)));
        const kept = aig.all('or', hits) ^ 1;
        return cell.map((output, offset): Flop => {
          const written = writePorts.map(({ data }, port) => aig.and(hits[port]!, data[offset]!));
          const initial = (((contents.get(word) ?? 0n) >> BigInt(offset)) & 1n) === 1n;
          return {
            register,
            offset,
            facility,
            word,
            initial,
            output,
            next: aig.all('or', [...written, aig.and(kept, output)]),
            enable: kept ^ 1,
          };
        });
      });
      return { memories: [], flops };
    },
  };
}
