import { type Aig, type Gates, HIGH, type Literal } from '@decksmith/logic';

/** Graphs side by side, gate for gate. Nothing is merged or simplified, so that the comparison assumes nothing. */
export class Miter implements Gates {
  size = 1;
  readonly left: Int32Array;
  readonly right: Int32Array;

  /** @param comparisons The most that `differs` will be given. */
  constructor(graphs: readonly Aig[], comparisons: number) {
    const most = graphs.reduce((sum, { size }) => sum + size, 1 + 4 * comparisons);
    this.left = new Int32Array(most).fill(-1);
    this.right = new Int32Array(most).fill(-1);
  }

  addInput(): Literal {
    return 2 * this.size++;
  }

  /** @param images By node. It has the inputs' literals, and gains the rest. */
  copy({ size, left, right }: Aig, images: Int32Array): void {
    for (let node = 1; node < size; node++) {
      const a = left[node]!;
      const b = right[node]!;
      if (a >= 0) images[node] = this.and(images[a >> 1]! ^ (a & 1), images[b >> 1]! ^ (b & 1));
    }
  }

  /** 1 where any pair differs. */
  differs(pairs: readonly (readonly [Literal, Literal])[]): Literal {
    let same = HIGH;
    for (const [a, b] of pairs) same = this.and(this.and(same, this.and(a, b ^ 1) ^ 1), this.and(a ^ 1, b) ^ 1);
    return same ^ 1;
  }

  private and(a: Literal, b: Literal): Literal {
    this.left[this.size] = a;
    this.right[this.size] = b;
    return 2 * this.size++;
  }
}
