/**
 * Lists small expressions over a window's divisors that equal its root on the care set.
 *
 * An expression is a chain, `term op (term op (... literal))`, in which a term is a literal or the AND of two. A term
 * that is 0 on the whole OFF-set can be ORed in, and the rest of the chain then has less of the ON-set to cover. One that
 * is 0 on the ON-set does the same for the complement.
 *
 * A literal here is twice a divisor's index, plus 1 if it is complemented.
 */
import { type BooleanAlgebra, countBits, lowestBit } from '@decksmith/logic';
import type { Window } from './window.ts';

export interface FormLimits {
  /** The most literals in an expression, up to 5. */
  readonly literals: number;
  /** How many terms are tried at each step. */
  readonly breadth: number;
}

/** `term + rest`, `!term * rest`, and `term XOR rest`. The first two are the set that the term takes points from. */
const [OR, AND_NOT, XOR] = [0, 1, 2];
const MOST_LISTED = 24;

export class Forms {
  /** An expression is offered only if it may cost no more than this. The visitor lowers it. */
  bound = 0;
  /** The present expression's literals, in the order of the chain. A constant has none. */
  readonly literals = new Int32Array(6);
  count = 0;
  /** The freed gates that it keeps. */
  kept = 0;
  /** Three bits for each term, after a leading 1: its operator, and whether it is a pair. For a constant, the value. */
  shape = 1;
  /** For each step, the ON-set and then the OFF-set that remain. */
  private readonly sets: Int32Array;
  /** For each step and set: the literals that miss the other set, and how much of this one they cover. */
  private readonly lists = new Int32Array(12 * MOST_LISTED);
  private readonly scores = new Int32Array(12 * MOST_LISTED);
  private readonly lengths = new Int32Array(12);
  /** For each step, the divisors that are in neither list. */
  private readonly binates: Int32Array;
  private readonly samples: Int32Array;
  private width = 1;

  /**
   * @param floors For each number of literals, the least that gates over them can cost.
   * @param xorFloor What an XOR costs beyond that.
   */
  constructor(
    private readonly window: Window,
    private readonly limits: FormLimits,
    private readonly floors: ArrayLike<number>,
    private readonly xorFloor: number,
    private readonly visit: () => void,
  ) {
    this.sets = new Int32Array(12 * window.tables.fullWidth);
    this.binates = new Int32Array(6 * window.divisors.length);
    this.samples = new Int32Array(6 * window.divisors.length);
  }

  search(bound: number): void {
    const { sets, window } = this;
    const { words, width } = window.tables;
    let anyOn = 0;
    let anyOff = 0;
    for (let at = 0; at < width; at++) {
      anyOn |= sets[at] = words[window.rootPlace + at]! & words[window.carePlace + at]!;
      anyOff |= sets[width + at] = ~words[window.rootPlace + at]! & words[window.carePlace + at]!;
    }
    this.bound = bound;
    this.width = width;
    if (anyOn !== 0 && anyOff !== 0) this.extend(0, 0, 1, 0, 0);
    else this.offer(0, anyOn === 0 ? 0 : 1, 0, 0);
  }

  private offer(count: number, shape: number, kept: number, extra: number): void {
    if (!this.canAfford(count, kept, extra)) return;
    this.count = count;
    this.shape = shape;
    this.kept = kept;
    this.visit();
  }

  private canAfford(count: number, kept: number, extra: number): boolean {
    return (
      count <= this.limits.literals &&
      this.floors[count]! + extra + (kept === 0 ? 0 : this.window.areaOf(kept)) <= this.bound
    );
  }

  /** `count` literals are chosen, in `step` terms. */
  private extend(step: number, count: number, shape: number, kept: number, extra: number): void {
    const { lists, lengths, literals } = this;
    const { keeps } = this.window;
    const binates = this.classify(step, count, shape, kept, extra);
    if (!this.canAfford(count + 2, kept, extra)) return;
    for (let set = OR; set <= AND_NOT; set++) this.endWithTwo(step, set, count, shape, kept, extra);
    if (this.canAfford(count + 2, kept, extra + this.xorFloor))
      this.endWithXor(step, binates, count, shape, kept, extra);

    for (let set = OR; set <= AND_NOT; set++) {
      const list = (2 * step + set) * MOST_LISTED;
      for (let at = 0; at < lengths[2 * step + set]! && at < this.limits.breadth; at++) {
        const literal = lists[list + at]!;
        const keptNow = kept | keeps[literal >> 1]!;
        if (!this.canAfford(count + 3, keptNow, extra) || !this.takeOut(step, set, literal, literal)) continue;
        literals[count] = literal;
        this.extend(step + 1, count + 1, 8 * shape + 2 * set, keptNow, extra);
      }
    }
    for (let set = OR; set <= AND_NOT; set++)
      if (this.canAfford(count + 4, kept, extra)) this.tryPairs(step, set, binates, count, shape, kept, extra);
  }

  /** Offers the literals that end the chain, fills the step's lists, and returns the number of binate divisors. */
  private classify(step: number, count: number, shape: number, kept: number, extra: number): number {
    const { sets, width, binates, window } = this;
    const { places, keeps, divisorCount } = window;
    const { words } = window.tables;
    const on = 2 * step * width;
    const off = on + width;
    const first = step * window.divisors.length;
    let length = 0;
    this.lengths[2 * step] = this.lengths[2 * step + 1] = 0;
    for (let divisor = 0; divisor < divisorCount; divisor++) {
      const place = places[divisor]!;
      let highOn = 0;
      let lowOn = 0;
      let highOff = 0;
      let lowOff = 0;
      let at = 0;
      for (; at < width; at++) {
        const word = words[place + at]!;
        highOn |= word & sets[on + at]!;
        lowOn |= ~word & sets[on + at]!;
        highOff |= word & sets[off + at]!;
        lowOff |= ~word & sets[off + at]!;
        if (highOn !== 0 && lowOn !== 0 && highOff !== 0 && lowOff !== 0) break;
      }
      if (at < width) binates[first + length++] = divisor;
      else if ((highOff | lowOn) === 0 || (highOn | lowOff) === 0) {
        this.literals[count] = 2 * divisor + (highOn === 0 ? 1 : 0);
        this.offer(count + 1, shape, kept | keeps[divisor]!, extra);
      } else if (
        (highOn | highOff) !== 0 &&
        (lowOn | lowOff) !== 0 &&
        this.canAfford(count + 2, kept | keeps[divisor]!, extra)
      ) {
        if (highOff === 0 || lowOff === 0) this.list(2 * step + OR, 2 * divisor + (highOff === 0 ? 0 : 1));
        else this.list(2 * step + AND_NOT, 2 * divisor + (highOn === 0 ? 0 : 1));
      }
    }
    return length;
  }

  /** Keeps those that cover most, in order. */
  private list(index: number, literal: number): void {
    const { sets, width, lists, scores } = this;
    const { words } = this.window.tables;
    const place = this.window.places[literal >> 1]!;
    const flip = -(literal & 1);
    let score = 0;
    for (let at = 0; at < width; at++) {
      const covered = (words[place + at]! ^ flip) & sets[index * width + at]!;
      if (covered !== 0) score += countBits(covered);
    }
    const first = index * MOST_LISTED;
    let at = first + Math.min(this.lengths[index]!, MOST_LISTED - 1);
    if (this.lengths[index]! < MOST_LISTED) this.lengths[index]!++;
    else if (scores[at]! >= score) return;
    for (; at > first && scores[at - 1]! < score; at--) {
      scores[at] = scores[at - 1]!;
      lists[at] = lists[at - 1]!;
    }
    scores[at] = score;
    lists[at] = literal;
  }

  private endWithTwo(step: number, set: number, count: number, shape: number, kept: number, extra: number): void {
    const { sets, width, lists, scores, literals } = this;
    const { places, keeps } = this.window;
    const { words } = this.window.tables;
    const first = (2 * step + set) * MOST_LISTED;
    const end = first + this.lengths[2 * step + set]!;
    if (end - first < 2) return;
    const wanted = (2 * step + set) * width;
    let total = 0;
    for (let at = 0; at < width; at++) total += countBits(sets[wanted + at]!);
    for (let i = first; i < end; i++) {
      const a = lists[i]!;
      for (let j = i + 1; j < end && scores[i]! + scores[j]! >= total; j++) {
        const b = lists[j]!;
        const placeA = places[a >> 1]!;
        const placeB = places[b >> 1]!;
        let at = 0;
        while (
          at < width &&
          (sets[wanted + at]! & ~((words[placeA + at]! ^ -(a & 1)) | (words[placeB + at]! ^ -(b & 1)))) === 0
        )
          at++;
        if (at < width) continue;
        literals[count] = a;
        literals[count + 1] = b ^ set;
        this.offer(count + 2, 8 * shape + 2 * set, kept | keeps[a >> 1]! | keeps[b >> 1]!, extra);
      }
    }
  }

  private endWithXor(step: number, length: number, count: number, shape: number, kept: number, extra: number): void {
    const { sets, width, binates, samples, literals } = this;
    const { places, keeps, divisors } = this.window;
    const { words } = this.window.tables;
    const on = 2 * step * width;
    const first = step * divisors.length;
    let word = 0;
    while (sets[on + word] === 0) word++;
    const care = sets[on + word]! | sets[on + width + word]!;
    const bit = lowestBit(care);
    // Each is complemented if need be, to be 0 at one point that is cared for.
    const level = (bits: number): number => (bits ^ -((bits >> bit) & 1)) & care;
    for (let i = 0; i < length; i++) samples[first + i] = level(words[places[binates[first + i]!]! + word]!);
    const target = level(sets[on + word]!);
    for (let i = first + 1; i < first + length; i++) {
      const sought = samples[i]! ^ target;
      for (let j = first; j < i; j++) {
        if (samples[j] !== sought) continue;
        const a = places[binates[i]!]!;
        const b = places[binates[j]!]!;
        const flip = -(((words[a + word]! ^ words[b + word]! ^ sets[on + word]!) >> bit) & 1);
        let at = 0;
        while (
          at < width &&
          ((words[a + at]! ^ words[b + at]! ^ flip ^ sets[on + at]!) & (sets[on + at]! | sets[on + width + at]!)) === 0
        )
          at++;
        if (at < width) continue;
        literals[count] = 2 * binates[i]!;
        literals[count + 1] = 2 * binates[j]! - flip;
        this.offer(
          count + 2,
          8 * shape + 2 * XOR,
          kept | keeps[binates[i]!]! | keeps[binates[j]!]!,
          extra + this.xorFloor,
        );
      }
    }
  }

  /** Some term must cover the set's first point, which settles the polarity of each divisor. */
  private tryPairs(
    step: number,
    set: number,
    length: number,
    count: number,
    shape: number,
    kept: number,
    extra: number,
  ): void {
    const { sets, width, binates, samples, literals } = this;
    const { places, keeps, divisors } = this.window;
    const { words } = this.window.tables;
    const wanted = (2 * step + set) * width;
    const shunned = (2 * step + 1 - set) * width;
    const first = step * divisors.length;
    let word = 0;
    while (sets[wanted + word] === 0) word++;
    const bit = lowestBit(sets[wanted + word]!);
    const literalOf = (divisor: number): number => 2 * divisor + (~(words[places[divisor]! + word]! >> bit) & 1);
    let probe = 0;
    while (sets[shunned + probe] === 0) probe++;
    for (let i = first; i < first + length; i++)
      samples[i] = (words[places[binates[i]!]! + probe]! ^ -(literalOf(binates[i]!) & 1)) & sets[shunned + probe]!;

    let tries = this.limits.breadth;
    for (let i = first + 1; i < first + length; i++) {
      const sample = samples[i]!;
      for (let j = first; j < i; j++) {
        if ((sample & samples[j]!) !== 0) continue;
        const a = literalOf(binates[i]!);
        const b = literalOf(binates[j]!);
        const placeA = places[a >> 1]!;
        const placeB = places[b >> 1]!;
        let at = probe;
        while (
          at < width &&
          ((words[placeA + at]! ^ -(a & 1)) & (words[placeB + at]! ^ -(b & 1)) & sets[shunned + at]!) === 0
        )
          at++;
        const keptNow = kept | keeps[a >> 1]! | keeps[b >> 1]!;
        if (at < width || !this.canAfford(count + 4, keptNow, extra) || !this.takeOut(step, set, a, b)) continue;
        literals[count] = a;
        literals[count + 1] = b;
        this.extend(step + 1, count + 2, 8 * shape + 2 * set + 1, keptNow, extra);
        if (--tries === 0) return;
      }
    }
  }

  /** Makes the next step's sets, without the points of `a` AND `b`. False if that leaves nothing. */
  private takeOut(step: number, set: number, a: number, b: number): boolean {
    const { sets, width } = this;
    const { words } = this.window.tables;
    const placeA = this.window.places[a >> 1]!;
    const placeB = this.window.places[b >> 1]!;
    const from = (2 * step + set) * width;
    const other = (2 * step + 1 - set) * width;
    let any = 0;
    for (let at = 0; at < width; at++) {
      any |= sets[from + 2 * width + at] =
        sets[from + at]! & ~((words[placeA + at]! ^ -(a & 1)) & (words[placeB + at]! ^ -(b & 1)));
      sets[other + 2 * width + at] = sets[other + at]!;
    }
    return any !== 0;
  }
}

/** Computes an expression of `count` literals, which are the algebra's pins. */
export function foldForm<Value>(shape: number, count: number, algebra: BooleanAlgebra<Value>): Value {
  if (count === 0) return algebra.constant(shape === 1);
  let next = count - 1;
  let value = algebra.pin(next);
  for (let rest = shape; rest > 1; rest >>= 3) {
    const last = algebra.pin(--next);
    const term = rest & 1 ? algebra.gate('and', [algebra.pin(--next), last]) : last;
    const op = (rest >> 1) & 3;
    value =
      op === AND_NOT
        ? algebra.gate('and', [algebra.not(term), value])
        : algebra.gate(op === OR ? 'or' : 'xor', [term, value]);
  }
  return value;
}
