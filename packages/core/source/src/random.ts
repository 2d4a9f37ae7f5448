const { imul } = Math;

/** A seeded generator (a Weyl sequence through MurmurHash3's finalizer): the same seed gives the same run anywhere. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = imul(seed, 0x2c1b3c6d);
  }

  /** 32 bits, unsigned. */
  word(): number {
    let x = (this.state = (this.state + 0x9e3779b9) | 0);
    x = imul(x ^ (x >>> 16), 0x85ebca6b);
    x = imul(x ^ (x >>> 13), 0xc2b2ae35);
    return (x ^ (x >>> 16)) >>> 0;
  }

  /** Passes over some words, and returns the state before them, for code that makes them in bulk. */
  skip(words: number): number {
    const { state } = this;
    this.state = (state + imul(words, 0x9e3779b9)) | 0;
    return state;
  }

  below(bound: number): number {
    return this.word() % bound;
  }

  chance(probability: number): boolean {
    return this.word() < probability * 2 ** 32;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)]!;
  }

  /** Shuffles the items in place. */
  shuffled<T>(items: T[]): T[] {
    for (let last = items.length - 1; last > 0; last--) {
      const other = this.below(last + 1);
      [items[last], items[other]] = [items[other]!, items[last]!];
    }
    return items;
  }

  bits(width: number): bigint {
    let value = BigInt(this.word());
    for (let have = 32; have < width; have += 32) value = (value << 32n) | BigInt(this.word());
    return BigInt.asUintN(width, value);
  }
}
