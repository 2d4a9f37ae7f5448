import type { Cover } from '@decksmith/logic';

const { imul } = Math;

/** A cover that takes each cube once. Cubes are the same if their first `keyWords` words are. */
export class CubeSet {
  readonly cover: Cover;
  /** Open addressing over cubes plus one, at most half full. */
  private table: Int32Array;

  constructor(
    like: Cover,
    capacity: number,
    private readonly keyWords = like.stride,
  ) {
    this.cover = like.like(capacity);
    this.table = new Int32Array(4 << (31 - Math.clz32(capacity | 1)));
  }

  /** The index of the cube, which is added if it is new. */
  add(words: Int32Array, at = 0): number {
    const slot = this.slotOf(words, at);
    if (this.table[slot] !== 0) return this.table[slot]! - 1;
    const { cover } = this;
    this.table[slot] = cover.add(words, at) + 1;
    if (2 * cover.size > this.table.length) {
      this.table = new Int32Array(4 * this.table.length);
      for (let cube = 0; cube < cover.size; cube++)
        this.table[this.slotOf(cover.words, cube * cover.stride)] = cube + 1;
    }
    return cover.size - 1;
  }

  addAll({ words, size, stride }: Cover): void {
    for (let cube = 0; cube < size; cube++) this.add(words, cube * stride);
  }

  /** The index of the cube, or -1. */
  find(words: Int32Array, at = 0): number {
    return this.table[this.slotOf(words, at)]! - 1;
  }

  private slotOf(words: Int32Array, at: number): number {
    const { table, keyWords } = this;
    const { words: own, stride } = this.cover;
    let hash = 0;
    for (let word = 0; word < keyWords; word++) hash = imul(hash ^ (hash >>> 15) ^ words[at + word]!, 0x9e3779b1);
    hash = imul(hash ^ (hash >>> 16), 0x85ebca6b);
    for (let slot = (hash ^ (hash >>> 15)) & (table.length - 1); ; slot = (slot + 1) & (table.length - 1)) {
      if (table[slot] === 0) return slot;
      const base = (table[slot]! - 1) * stride;
      let word = 0;
      while (word < keyWords && own[base + word] === words[at + word]) word++;
      if (word === keyWords) return slot;
    }
  }
}
