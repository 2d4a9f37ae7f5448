/**
 * Whether cubes cover a cube, by the unate recursive paradigm (Brayton, Hachtel, McMullen and
 * Sangiovanni-Vincentelli, "Logic Minimization Algorithms for VLSI Synthesis").
 *
 * The cofactors are rows of input words, stacked in one array: each level's rows follow those of the level above.
 */
import { type Cover, LOW_BITS } from '@decksmith/logic';

const { clz32 } = Math;

export class Containment {
  private rows = new Int32Array(256);
  private readonly width: number;
  /** The low bit of each input that the present rows bind both ways. */
  private readonly binate: Int32Array;

  constructor(inputWords: number) {
    this.width = Math.max(1, inputWords);
    this.binate = new Int32Array(this.width);
  }

  /** Whether the cubes that feed an output, leaving one out, cover the input part of the cube at `cube[at]`. */
  covers(cover: Cover, output: number, cube: Int32Array, at: number, without = -1): boolean {
    const { words, stride, inputWords } = cover;
    const outputWord = inputWords + (output >> 5);
    this.reserve(cover.size * this.width);
    const { rows } = this;
    let end = 0;
    for (let row = 0; row < cover.size; row++) {
      if (row === without || !((words[row * stride + outputWord]! >>> output) & 1)) continue;
      let bound = 0;
      let word = 0;
      for (; word < inputWords; word++) {
        const common = words[row * stride + word]! & cube[at + word]!;
        if (~(common | (common >>> 1)) & LOW_BITS) break;
        bound |= ~(rows[end + word] = common | ~cube[at + word]!);
      }
      if (word < inputWords) continue;
      if (bound === 0) return true;
      end += inputWords;
    }
    return this.isTautology(0, end);
  }

  /** No row is all free. The rows may be changed. */
  private isTautology(start: number, last: number): boolean {
    const { width } = this;
    const end = this.dropUnate(start, last);
    if (end === start) return false;

    const input = this.splitInput(start, end);
    const word = input >> 4;
    const low = 1 << ((input & 15) << 1);
    for (let side = 0; side < 2; side++) {
      this.reserve(2 * end - start);
      const { rows } = this;
      let top = end;
      let isFull = false;
      for (let row = start; row < end && !isFull; row += width) {
        if (!(rows[row + word]! & (low << side))) continue;
        let bound = 0;
        for (let index = 0; index < width; index++) {
          bound |= ~(rows[top++] = rows[row + index]! | (index === word ? low | (low << 1) : 0));
        }
        isFull = bound === 0;
      }
      if (!isFull && !this.isTautology(end, top)) return false;
    }
    return true;
  }

  /** A tautology holds where each unate input has its unfavourable value, so the rows that bind one do not help. */
  private dropUnate(start: number, last: number): number {
    const { rows, width, binate } = this;
    for (let end = last; ;) {
      for (let word = 0; word < width; word++) {
        let missing = 0;
        for (let at = start + word; at < end; at += width) missing |= ~rows[at]!;
        binate[word] = missing & (missing >>> 1) & LOW_BITS;
      }
      let kept = start;
      for (let row = start; row < end; row += width) {
        let unate = 0;
        for (let word = 0; word < width; word++) unate |= ~rows[row + word]! & ~(binate[word]! | (binate[word]! << 1));
        if (unate === 0) for (let word = 0; word < width; word++) rows[kept++] = rows[row + word]!;
      }
      if (kept === end) return end;
      end = kept;
    }
  }

  /** Of the inputs that the first row binds, the one that most rows bind. */
  private splitInput(start: number, end: number): number {
    const { rows, width } = this;
    let best = 0;
    let most = 0;
    for (let word = 0; word < width; word++) {
      const missing = ~rows[start + word]!;
      for (let bound = (missing | (missing >>> 1)) & LOW_BITS; bound !== 0; bound &= bound - 1) {
        const low = bound & -bound;
        let count = 0;
        for (let at = start + word; at < end; at += width) if (~rows[at]! & (low | (low << 1))) count++;
        if (count > most) [best, most] = [16 * word + ((31 - clz32(low)) >> 1), count];
      }
    }
    return best;
  }

  private reserve(length: number): void {
    if (length <= this.rows.length) return;
    const rows = new Int32Array(2 * length);
    rows.set(this.rows);
    this.rows = rows;
  }
}
