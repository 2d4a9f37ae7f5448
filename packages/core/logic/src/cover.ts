/**
 * A list of cubes with several outputs, bit-packed in one typed array.
 *
 *     cube:  | input word 0 | input word 1 | ... | output word 0 | ... |
 *
 * An input takes two bits, sixteen to a word: the low bit says that it may be 0, the high bit that it may be 1.
 * An output takes one bit. Spare input bits are 1 and spare output bits are 0. So AND intersects two cubes, OR gives
 * the smallest cube around both, and a cube contains another if it has all the other's bits.
 */
export const ZERO = 1;
export const ONE = 2;
export const FREE = 3;

const { imul, clz32 } = Math;

/** The low bit of each input in a word. */
export const LOW_BITS = 0x55555555;

export function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & LOW_BITS);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export class Cover {
  /** @internal */
  readonly inputWords: number;
  /** @internal Words in a cube. */
  readonly stride: number;
  size = 0;
  /** @internal Replaced as the cover grows. */
  words: Int32Array;

  constructor(
    readonly inputs: number,
    readonly outputs: number,
    capacity = 4,
  ) {
    this.inputWords = (inputs + 15) >> 4;
    this.stride = this.inputWords + ((outputs + 31) >> 5);
    this.words = new Int32Array(capacity * this.stride);
  }

  /** From rows such as `01- 10`. */
  static fromRows(inputs: number, outputs: number, rows: Iterable<string>): Cover {
    const cover = new Cover(inputs, outputs);
    for (const row of rows) {
      const signs = row.replaceAll(' ', '');
      const cube = cover.addProduct(signs);
      for (let output = 0; output < outputs; output++) cover.setOutput(cube, output, signs[inputs + output] === '1');
    }
    return cover;
  }

  /** An empty cover of the same inputs and outputs. */
  like(capacity = 4): Cover {
    return new Cover(this.inputs, this.outputs, capacity);
  }

  /** @internal */
  indices(): number[] {
    const cubes: number[] = [];
    for (let cube = 0; cube < this.size; cube++) cubes.push(cube);
    return cubes;
  }

  /** @internal A copy that has the given cubes, in that order. */
  pick(cubes: readonly number[]): Cover {
    const picked = this.like(cubes.length);
    for (const cube of cubes) picked.add(this.words, cube * this.stride);
    return picked;
  }

  /**
   * A copy with other columns. An input whose place is -1 must be free. An output whose place is -1 is dropped, and so
   * is a cube that then feeds none.
   * @internal
   */
  rearranged(
    inputs: number,
    inputPlaces: readonly number[],
    outputs: number = this.outputs,
    outputPlaces?: readonly number[],
  ): Cover {
    const copy = new Cover(inputs, outputs, this.size);
    for (let cube = 0; cube < this.size; cube++) {
      const twin = copy.addFree();
      for (const output of this.outputsOf(cube)) {
        const place = outputPlaces ? outputPlaces[output]! : output;
        if (place >= 0) copy.setOutput(twin, place, true);
      }
      if (copy.connections(twin) === 0) copy.size--;
      else
        for (const input of this.boundInputs(cube)) copy.setInput(twin, inputPlaces[input]!, this.input(cube, input));
    }
    return copy;
  }

  /** @internal The words of one cube. They are shared with the cover until it grows. */
  cube(cube: number): Int32Array {
    return this.words.subarray(cube * this.stride, (cube + 1) * this.stride);
  }

  /** @internal Adds a cube with every input free and no output. */
  addFree(): number {
    const at = this.reserve();
    this.words.fill(-1, at, at + this.inputWords).fill(0, at + this.inputWords, at + this.stride);
    return this.size - 1;
  }

  /** @internal Adds a cube with no output, from a 0, 1 or - for each input. */
  addProduct(signs: string): number {
    const cube = this.addFree();
    for (let input = 0; input < this.inputs; input++) {
      if (signs[input] !== '-') this.setInput(cube, input, signs[input] === '1' ? ONE : ZERO);
    }
    return cube;
  }

  /** @internal */
  add(words: Int32Array, from = 0): number {
    const at = this.reserve();
    for (let word = 0; word < this.stride; word++) this.words[at + word] = words[from + word]!;
    return this.size - 1;
  }

  /** @internal */
  input(cube: number, input: number): number {
    return (this.words[cube * this.stride + (input >> 4)]! >>> ((input & 15) << 1)) & 3;
  }

  /** @internal */
  isBound(cube: number, input: number): boolean {
    return this.input(cube, input) !== FREE;
  }

  /** @internal */
  setInput(cube: number, input: number, value: number): void {
    const at = cube * this.stride + (input >> 4);
    const shift = (input & 15) << 1;
    this.words[at] = (this.words[at]! & ~(3 << shift)) | (value << shift);
  }

  /** @internal */
  hasOutput(cube: number, output: number): boolean {
    return ((this.words[cube * this.stride + this.inputWords + (output >> 5)]! >>> output) & 1) === 1;
  }

  /** @internal */
  setOutput(cube: number, output: number, value: boolean): void {
    const at = cube * this.stride + this.inputWords + (output >> 5);
    this.words[at] = value ? this.words[at]! | (1 << output) : this.words[at]! & ~(1 << output);
  }

  cubesOf(output: number): number[] {
    const cubes: number[] = [];
    for (let cube = 0; cube < this.size; cube++) if (this.hasOutput(cube, output)) cubes.push(cube);
    return cubes;
  }

  /** @internal */
  boundInputs(cube: number): number[] {
    const inputs: number[] = [];
    for (let word = 0; word < this.inputWords; word++) {
      for (let bits = ~this.words[cube * this.stride + word]!; bits !== 0; bits &= bits - 1)
        inputs.push(16 * word + ((31 - clz32(bits & -bits)) >> 1));
    }
    return inputs;
  }

  /** @internal */
  outputsOf(cube: number): number[] {
    const outputs: number[] = [];
    for (let word = this.inputWords; word < this.stride; word++) {
      for (let bits = this.words[cube * this.stride + word]!; bits !== 0; bits &= bits - 1)
        outputs.push(32 * (word - this.inputWords) + 31 - clz32(bits & -bits));
    }
    return outputs;
  }

  /** @internal The inputs that a cube binds. */
  literals(cube: number): number {
    let count = 0;
    for (let word = 0; word < this.inputWords; word++) count += countBits(~this.words[cube * this.stride + word]!);
    return count;
  }

  /** @internal The outputs that a cube feeds. */
  connections(cube: number): number {
    let count = 0;
    for (let word = this.inputWords; word < this.stride; word++)
      count += countBits(this.words[cube * this.stride + word]!);
    return count;
  }

  /** @internal */
  totalLiterals(): number {
    let count = 0;
    for (let cube = 0; cube < this.size; cube++) count += this.literals(cube);
    return count;
  }

  /** @internal */
  totalConnections(): number {
    let count = 0;
    for (let cube = 0; cube < this.size; cube++) count += this.connections(cube);
    return count;
  }

  /** @internal */
  contains(outer: number, inner: number): boolean {
    const { words, stride } = this;
    for (let word = 0; word < stride; word++)
      if (words[inner * stride + word]! & ~words[outer * stride + word]!) return false;
    return true;
  }

  /** @internal The cover without the cubes that lie within another. */
  absorbed(): Cover {
    if (this.size < 2) return this;
    const bits = this.indices().map((cube) => this.connections(cube) - this.literals(cube));
    const kept: number[] = [];
    for (const cube of this.indices().sort((a, b) => bits[b]! - bits[a]!)) {
      if (!kept.some((other) => this.contains(other, cube))) kept.push(cube);
    }
    return this.pick(kept);
  }

  inputText(cube: number): string {
    let text = '';
    for (let input = 0; input < this.inputs; input++) text += '?01-'[this.input(cube, input)]!;
    return text;
  }

  outputText(cube: number): string {
    let text = '';
    for (let output = 0; output < this.outputs; output++) text += this.hasOutput(cube, output) ? '1' : '0';
    return text;
  }

  private reserve(): number {
    const at = this.size++ * this.stride;
    if (at + this.stride > this.words.length) {
      const words = new Int32Array(2 * (at + this.stride));
      words.set(this.words);
      this.words = words;
    }
    return at;
  }
}
