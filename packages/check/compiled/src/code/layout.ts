/**
 * Where storage lies in the module's memory.
 *
 *     | port | variables, 8 bytes for each limb | memories, each with one more word, which stays 0 |
 *
 * A memory that would take too much room, were its words used here and there, is sparse: JavaScript holds its words,
 * and their limbs pass through the port.
 */
import { wordCount } from '@decksmith/ir';
import type { Storage } from '../storage.ts';

export const PORT = 0;
/** Bytes for all the memories that are not lists. Pages that are never written cost nothing. */
const DENSE = 80 * 2 ** 20;

export class Layout {
  /** By id, in bytes. A sparse memory has none. */
  readonly addresses: (number | undefined)[] = [];
  readonly bytes: number;

  constructor(readonly storage: Storage) {
    const { entries } = storage;
    let [at, dense] = [8, 0];
    // Most scratch variables never leave the processor's registers, and would only spread the others out.
    for (const isScratch of [false, true]) {
      entries.forEach((entry, id) => {
        if (entry.kind !== 'variable' || (entry.lifetime === 'scratch') !== isScratch) return;
        this.addresses[id] = at;
        at += 4 * wordCount(entry.width);
      });
    }
    const memories = entries.flatMap((entry, id) =>
      entry.kind === 'memory' ? [{ ...entry, id, size: (entry.words + 1) * wordBytes(entry.width) }] : [],
    );
    for (const { id, size, isList } of memories.sort((a, b) => a.size - b.size)) {
      if (!isList && (dense += size) > DENSE) continue;
      this.addresses[id] = at;
      at += 8 * Math.ceil(size / 8);
    }
    this.bytes = at;
  }
}

export const wordBytes = (width: number): number =>
  width <= 8 ? 1 : width <= 16 ? 2 : width <= 32 ? 4 : 4 * wordCount(width);
