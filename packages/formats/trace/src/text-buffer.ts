import { unpack } from '@decksmith/ir';

const ZERO = 48;
const { clz32, floor } = Math;

/** Gathers ASCII text as bytes, so that a value in a long trace needs no string of its own. */
export class TextBuffer {
  private bytes = new Uint8Array(0);
  private length = 0;

  /** Starts a text, which must not be longer than this. */
  reserve(most: number): void {
    if (most > this.bytes.length) this.bytes = new Uint8Array(most);
    this.length = 0;
  }

  take(): string {
    return new TextDecoder().decode(this.bytes.subarray(0, this.length));
  }

  letter(code: number): this {
    this.bytes[this.length++] = code;
    return this;
  }

  add(text: string): this {
    for (let at = 0; at < text.length; at++) this.bytes[this.length++] = text.charCodeAt(at);
    return this;
  }

  /** A whole number below 2^53. */
  decimal(value: number): this {
    if (value < 10) return this.letter(ZERO + value);
    if (value >= 1e9) return this.decimal(floor(value / 1e9)).digits(value - 1e9 * floor(value / 1e9), 9);
    let count = 2;
    for (let bound = 100; value >= bound; bound *= 10) count++;
    return this.digits(value, count);
  }

  /** A value as `Rows` holds it. */
  packedDecimal(words: Uint32Array, at: number, width: number): this {
    if (width <= 32) return this.decimal(words[at]!);
    return width <= 52 ? this.decimal(words[at + 1]! * 2 ** 32 + words[at]!) : this.add(`${unpack(words, at, width)}`);
  }

  /** The same in binary, without leading zeros. */
  packedBinary(words: Uint32Array, at: number, width: number): this {
    const { bytes } = this;
    let top = at + ((width - 1) >> 5);
    while (top > at && words[top] === 0) top--;
    let to = this.length;
    for (let bit = 31 - clz32(words[top]! | 1); top >= at; top--, bit = 31)
      for (const word = words[top]!; bit >= 0; bit--) bytes[to++] = ZERO + ((word >>> bit) & 1);
    this.length = to;
    return this;
  }

  private digits(value: number, count: number): this {
    const { bytes, length } = this;
    for (let at = length + count - 1, rest = value | 0; at >= length; at--) {
      const tens = (rest / 10) | 0;
      bytes[at] = ZERO + rest - 10 * tens;
      rest = tens;
    }
    this.length += count;
    return this;
  }
}
