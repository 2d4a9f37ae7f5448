/**
 * A cover turned on its side, so that one operation tests 32 cubes.
 *
 *     block:  | literal 0 | literal 1 | ... | output 0 | output 1 | ... |      one word each, a bit for each cube
 *
 * Literal `2 * i + v` says that input i is v, which is also the place of that value's bit in a cube. A literal's word
 * marks the cubes that exclude it, and an output's word those that feed it. A summary has the same layout with a bit
 * for each block: those in which every cube excludes the literal, and those in which some cube feeds the output.
 */
import type { Cover } from './cover.ts';

const { clz32 } = Math;

/** Lists the literals of the cube at `at`, and returns their number. */
export function listLiterals(words: Int32Array, at: number, inputWords: number, into: Int32Array): number {
  let count = 0;
  for (let word = 0; word < inputWords; word++) {
    for (let lacked = ~words[at + word]!; lacked !== 0; lacked &= lacked - 1)
      into[count++] = (32 * word + 31 - clz32(lacked & -lacked)) ^ 1;
  }
  return count;
}

/** Lists the outputs of the cube at `at`, and returns their number. */
export function listOutputs(words: Int32Array, at: number, { inputWords, stride }: Cover, into: Int32Array): number {
  let count = 0;
  for (let word = inputWords; word < stride; word++) {
    for (let bits = words[at + word]!; bits !== 0; bits &= bits - 1)
      into[count++] = 32 * (word - inputWords) + 31 - clz32(bits & -bits);
  }
  return count;
}

export class CubeIndex {
  /** The cubes that the last query found. */
  readonly found: Int32Array;
  /** Blocks that queries have looked at. */
  visits = 0;
  private readonly bits: Int32Array;
  private readonly span: number;
  private readonly firstOutput: number;
  private readonly summary: Int32Array;

  /** The cover may change only between `withdraw` and `enter`, and may not grow. */
  constructor(readonly cover: Cover) {
    const blocks = (cover.size + 31) >> 5;
    this.firstOutput = 2 * cover.inputs;
    this.span = this.firstOutput + cover.outputs;
    this.bits = new Int32Array(blocks * this.span);
    this.found = new Int32Array(cover.size);
    this.summary = new Int32Array(((blocks + 31) >> 5) * this.span);
    for (let cube = 0; cube < cover.size; cube++) this.enter(cube);
  }

  enter(cube: number): void {
    const { bits, summary, span } = this;
    const { words, stride, inputWords } = this.cover;
    const block = cube >> 5;
    for (let word = 0; word < stride; word++) {
      const isInput = word < inputWords;
      const first = isInput ? 32 * word : this.firstOutput + 32 * (word - inputWords);
      let set = isInput ? ~words[cube * stride + word]! : words[cube * stride + word]!;
      for (; set !== 0; set &= set - 1) {
        const place = first + 31 - clz32(set & -set);
        const cubes = (bits[block * span + place]! ^= 1 << cube);
        const at = (block >> 5) * span + place;
        summary[at] = (isInput ? cubes === -1 : cubes !== 0)
          ? summary[at]! | (1 << block)
          : summary[at]! & ~(1 << block);
      }
    }
  }

  /** Hides a cube that is entered. Entering flips the cube's bits, so it also undoes itself. */
  withdraw(cube: number): void {
    this.enter(cube);
  }

  /** Finds the cubes of an output that meet the product of some literals, up to `most` and the rest of that block. */
  meeting(literals: Int32Array, count: number, output: number, most = 0x3fffffff): number {
    const { bits, summary, span, found } = this;
    const fed = this.firstOutput + output;
    let size = 0;
    for (let group = 0, first = 0; group < summary.length; group += span, first += 32) {
      let blocks = summary[group + fed]!;
      if (blocks & (blocks - 1))
        for (let at = 0; at < count && blocks !== 0; at++) blocks &= ~summary[group + literals[at]!]!;
      for (this.visits++; blocks !== 0 && size < most; blocks &= blocks - 1, this.visits++) {
        const block = first + 31 - clz32(blocks & -blocks);
        const base = block * span;
        let cubes = bits[base + fed]!;
        for (let at = 0; at < count && cubes !== 0; at++) cubes &= ~bits[base + literals[at]!]!;
        for (; cubes !== 0; cubes &= cubes - 1) found[size++] = 32 * block + 31 - clz32(cubes & -cubes);
      }
    }
    return size;
  }

  /** Finds the cubes, of any output, that have all of some literals. */
  having(literals: Int32Array, count: number): number {
    const { bits, span, found } = this;
    const total = this.cover.size;
    let size = 0;
    for (let first = 0, base = 0; first < total; first += 32, base += span) {
      let cubes = total - first < 32 ? ~(-1 << (total - first)) : -1;
      for (let at = 0; at < count && cubes !== 0; at++) cubes &= bits[base + (literals[at]! ^ 1)]!;
      for (; cubes !== 0; cubes &= cubes - 1) found[size++] = first + 31 - clz32(cubes & -cubes);
    }
    this.visits += total >> 5;
    return size;
  }
}
