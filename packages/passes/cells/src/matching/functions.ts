/**
 * The functions of cuts, each under one number. Twice the number stands for the function that is 0 where all its
 * variables are, and the next for its complement. So 0 and 1 are the constants.
 */
import { countBits, variableWord } from '@decksmith/logic';
import { applied, narrowed, onesIn, supportOf, type Truth, truthOf } from './truth.ts';

const { imul } = Math;

/** The function that is its one variable. */
export const VARIABLE = 2;

export class Functions {
  /** By number. */
  readonly variables: number[] = [];
  private readonly truths: Truth[] = [];
  private readonly densities: number[] = [];
  private readonly numbers = new Map<string, number>();
  /** The results of `and`, four numbers to an entry: the two functions, their masks, and the result. A clash overwrites. */
  private readonly memo = new Int32Array(4 << 15);

  constructor() {
    this.idOf([0], 0);
    this.idOf([variableWord(0, 0)], 1);
  }

  /** The table must depend on all its variables. */
  idOf(truth: Truth, variables: number): number {
    const phase = truth[0]! & 1;
    const plain = phase ? truth.map((word) => ~word) : truth;
    const key = plain.join();
    let number = this.numbers.get(key);
    if (number === undefined) {
      this.numbers.set(key, (number = this.truths.push(plain) - 1));
      this.variables.push(variables);
      this.densities.push(onesIn(plain) / (32 * plain.length));
    }
    return 2 * number + phase;
  }

  truthOf(id: number): Truth {
    return id & 1 ? this.truths[id >> 1]!.map((word) => ~word) : this.truths[id >> 1]!;
  }

  /** The share of the points at which it is 1. */
  densityOf(id: number): number {
    return id & 1 ? 1 - this.densities[id >> 1]! : this.densities[id >> 1]!;
  }

  /**
   * The AND of two functions. The low byte of `masks` says which variables of the result are the first's, and the next
   * byte the second's. Returns 256 times the result, plus a mask of the variables that it keeps.
   */
  and(a: number, b: number, masks: number): number {
    const { memo } = this;
    const at = 4 * (imul(imul(imul(a, 0x9e3779b1) ^ b, 0x85ebca6b) ^ masks, 0xc2b2ae35) >>> 17);
    if (memo[at] !== a || memo[at + 1] !== b || memo[at + 2] !== masks || memo[at + 3] === 0) {
      memo[at] = a;
      memo[at + 1] = b;
      memo[at + 2] = masks;
      memo[at + 3] = this.compute(a, b, masks & 255, masks >> 8);
    }
    return memo[at + 3]!;
  }

  private compute(a: number, b: number, maskA: number, maskB: number): number {
    const variables = countBits(maskA | maskB);
    const spread = (id: number, mask: number, word: number): number => {
      const inputs: number[] = [];
      for (let variable = 0; variable < variables; variable++)
        if ((mask >> variable) & 1) inputs.push(variableWord(variable, word));
      return applied(this.truths[id >> 1]!, inputs) ^ -(id & 1);
    };
    const truth = truthOf(variables, (word) => spread(a, maskA, word) & spread(b, maskB, word));
    const support = supportOf(truth);
    const kept = countBits(support);
    return 256 * this.idOf(kept === variables ? truth : narrowed(truth, variables, support), kept) + support;
  }
}
