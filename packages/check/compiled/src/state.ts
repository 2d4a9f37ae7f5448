/** The variables and memories of a running module, as JavaScript reads and changes them. */
import { pack, unpack, wordCount } from '@decksmith/ir';
import { type Layout, PORT, wordBytes } from './code/layout.ts';

export class State {
  readonly words: Uint32Array;
  /** For each sparse memory, where each word that was written starts in `pool`. Other words are the pool's first, of zeros. */
  private readonly sparse: Map<number, number>[] = [];
  private pool: Uint32Array;
  private used = 0;
  /** Dense memories by the bytes in a word, where those are fewer than a limb's. */
  private readonly views: Record<number, Uint8Array | Uint16Array | Uint32Array | undefined>;

  constructor(
    private readonly layout: Layout,
    buffer: ArrayBuffer,
  ) {
    const { entries } = layout.storage;
    this.words = new Uint32Array(buffer);
    this.views = { 1: new Uint8Array(buffer), 2: new Uint16Array(buffer), 4: this.words };
    entries.forEach(({ width }, id) => {
      if (layout.addresses[id] !== undefined) return;
      this.sparse[id] = new Map();
      this.used = Math.max(this.used, wordCount(width));
    });
    this.pool = new Uint32Array(this.used);
    entries.forEach((entry, id) => {
      if (entry.kind === 'memory') entry.contents.forEach((value, address) => this.writeWord(id, address, value));
      else if (entry.initial) this.put(id, entry.initial);
    });
  }

  /** The index in `words` at which a variable or a list starts. */
  startOf(id: number): number {
    return this.layout.addresses[id]! / 4;
  }

  get(variable: number): bigint {
    return unpack(this.words, this.startOf(variable), this.layout.storage.entries[variable]!.width);
  }

  put(variable: number, value: bigint): void {
    pack(this.words, this.startOf(variable), this.layout.storage.entries[variable]!.width, value);
  }

  /** For a variable of one limb, whose value is below 2^53. */
  getNumber(variable: number): number {
    const at = this.startOf(variable);
    return this.words[at]! + 2 ** 32 * this.words[at + 1]!;
  }

  putNumber(variable: number, value: number): void {
    const at = this.startOf(variable);
    this.words[at] = value;
    this.words[at + 1] = value / 2 ** 32;
  }

  readWord(memory: number, address: number): bigint {
    const { width } = this.layout.storage.memory(memory);
    if (this.sparse[memory]) return unpack(this.pool, this.sparse[memory].get(address) ?? 0, width);
    const { view, at } = this.placeOf(memory, address);
    return view ? BigInt(view[at]!) : unpack(this.words, at, width);
  }

  writeWord(memory: number, address: number, value: bigint): void {
    const { width } = this.layout.storage.memory(memory);
    const { view, at } = this.sparse[memory]
      ? { view: undefined, at: this.claim(memory, address) }
      : this.placeOf(memory, address);
    if (view) view[at] = Number(value);
    else pack(this.sparse[memory] ? this.pool : this.words, at, width, value);
  }

  /** The words of a memory that are not 0. */
  contentsOf(memory: number): Map<number, bigint> {
    const { width, words } = this.layout.storage.memory(memory);
    const addresses = new Set(this.sparse[memory]?.keys());
    const [start, size] = [this.layout.addresses[memory], wordBytes(width)];
    const [all, bytes] = [this.words, this.views[1]!];
    for (let at = start ?? 0, end = start === undefined ? 0 : start + words * size; at < end; at++) {
      if (at % 4 === 0 && all[at / 4] === 0) at += 3;
      else if (bytes[at]) addresses.add(Math.floor((at - start!) / size));
    }
    return new Map([...addresses].map((address) => [address, this.readWord(memory, address)]));
  }

  fetch(address: number, memory: number, limb: number): void {
    const at = (this.sparse[memory]!.get(address) ?? 0) + 2 * limb;
    this.words[PORT] = this.pool[at]!;
    this.words[PORT + 1] = this.pool[at + 1]!;
  }

  deposit(address: number, memory: number, limb: number): void {
    const at = this.claim(memory, address) + 2 * limb;
    this.pool[at] = this.words[PORT]!;
    this.pool[at + 1] = this.words[PORT + 1]!;
  }

  private placeOf(memory: number, address: number): { view: State['views'][number]; at: number } {
    const size = wordBytes(this.layout.storage.memory(memory).width);
    return { view: this.views[size], at: (this.layout.addresses[memory]! + address * size) / Math.min(size, 4) };
  }

  private claim(memory: number, address: number): number {
    const known = this.sparse[memory]!.get(address);
    if (known !== undefined) return known;
    const at = this.used;
    this.sparse[memory]!.set(address, at);
    this.used += wordCount(this.layout.storage.memory(memory).width);
    if (this.used > this.pool.length) {
      const larger = new Uint32Array(2 * this.used);
      larger.set(this.pool);
      this.pool = larger;
    }
    return at;
  }
}
