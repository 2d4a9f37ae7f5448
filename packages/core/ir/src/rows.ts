/**
 * Values in bulk, without a bigint for each. A value takes whole limbs of 64 bits, lowest first, and a limb is two words
 * of a `Uint32Array`, lowest first. That is also how a compiled simulation holds them.
 */

/** The words that a value takes. */
export const wordCount = (width: number): number => 2 * Math.ceil(width / 64);

export function unpack(words: Uint32Array, at: number, width: number): bigint {
  let index = at + ((width - 1) >> 5);
  let value = BigInt(words[index]!);
  while (index > at) value = (value << 32n) | BigInt(words[--index]!);
  return value;
}

export function pack(words: Uint32Array, at: number, width: number, value: bigint): void {
  for (let index = at, rest = value; index < at + wordCount(width); index++, rest >>= 32n)
    words[index] = Number(rest & 0xffffffffn);
}

/** A view of some rows of a table. Column `c` of row `r` starts at `words[r * stride + offsets[c]]`. */
export class Rows {
  private constructor(
    readonly widths: readonly number[],
    readonly offsets: readonly number[],
    readonly stride: number,
    readonly words: Uint32Array,
    readonly count: number,
  ) {}

  /** A table with no gaps. The default is a new one, of zeros. */
  static of(widths: readonly number[], count: number, words?: Uint32Array): Rows {
    let stride = 0;
    const offsets = widths.map((width) => (stride += wordCount(width)) - wordCount(width));
    return new Rows(widths, offsets, stride, words ?? new Uint32Array(stride * count), count);
  }

  /** How many rows make a block that stays in the processor's cache. */
  static capacity(widths: readonly number[]): number {
    return Math.min(4096, Math.ceil(2 ** 15 / Rows.of(widths, 0).stride));
  }

  value(row: number, column: number): bigint {
    return unpack(this.words, row * this.stride + this.offsets[column]!, this.widths[column]!);
  }

  values(row: number): bigint[] {
    return this.widths.map((_, column) => this.value(row, column));
  }

  put(row: number, column: number, value: bigint): void {
    pack(this.words, row * this.stride + this.offsets[column]!, this.widths[column]!, value);
  }

  slice(from: number, to: number): Rows {
    const words = this.words.subarray(from * this.stride, to * this.stride);
    return new Rows(this.widths, this.offsets, this.stride, words, to - from);
  }

  columns(from: number, to: number): Rows {
    return new Rows(this.widths.slice(from, to), this.offsets.slice(from, to), this.stride, this.words, this.count);
  }
}
