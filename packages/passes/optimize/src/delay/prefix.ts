/**
 * Turns long chains of ANDs and ORs, such as a ripple carry or a chain of priorities, into parallel-prefix trees.
 *
 * Each gate continues the chain of its later fanin. A step of a chain is `y = g + p * previous`, and such steps compose,
 * so every gate of the chain can be had from blocks of 1, 2, 4... steps, as in Sklansky's adder.
 */
import { type Aig, HIGH, type Literal, LOW } from '@decksmith/logic';
import { type Circuit, heightsOf, imageOf, Levels, sameInputs, tidy, withInputs } from '../circuit.ts';

type Step = readonly [generate: Literal, propagate: Literal];

/** A gate that saves fewer levels than this stays as it is. */
const LEAST_GAIN = 2;

class Chain {
  /** 1 if the last gate is the complement of the chain's value. */
  phase = 0;
  private readonly steps: Step[];
  private readonly blocks = new Map<string, Step>();

  constructor(
    private readonly aig: Aig,
    start: Literal,
  ) {
    this.steps = [[start, LOW]];
  }

  /** The AND of `side` and the last gate, or its complement if `flip` is 1. */
  extend(flip: number, side: Literal): Literal {
    this.phase ^= flip;
    const count = this.steps.push(this.phase ? [side ^ 1, HIGH] : [LOW, side]);
    return this.block(0, count)[0] ^ this.phase;
  }

  private block(from: number, count: number): Step {
    let step = count === 1 ? this.steps[from] : this.blocks.get(`${from} ${count}`);
    if (step) return step;
    const half = 1 << (31 - Math.clz32(count - 1));
    const [[g1, p1], [g2, p2]] = [this.block(from, half), this.block(from + half, count - half)];
    this.blocks.set(`${from} ${count}`, (step = [this.aig.or(g2, this.aig.and(p2, g1)), this.aig.and(p2, p1)]));
    return step;
  }
}

export function shortenChains(circuit: Circuit): Circuit {
  const { aig, inputs, roots } = circuit;
  const { left, right, size } = aig;
  const before = new Levels(aig);
  const heights = heightsOf(circuit);
  const lateOf = (node: number): Literal => (before.of(left[node]!) > before.of(right[node]!) ? left : right)[node]!;
  const heirs = new Int32Array(size);
  for (let node = inputs + 1; node < size; node++) {
    const late = lateOf(node) >> 1;
    if (!heirs[late] || heights[node]! > heights[heirs[late]]!) heirs[late] = node;
  }

  const target = withInputs(inputs);
  const levels = new Levels(target);
  const images = sameInputs(size, inputs);
  const chains = new Map<number, Chain>();
  for (let node = inputs + 1; node < size; node++) {
    const late = lateOf(node);
    const side = imageOf(images, left[node]! ^ right[node]! ^ late);
    const plain = target.and(imageOf(images, late), side);
    let chain = heirs[late >> 1] === node ? chains.get(late >> 1) : undefined;
    if (chain) chains.delete(late >> 1);
    if (!chain || levels.of(side) >= levels.of(images[late >> 1]!)) chain = new Chain(target, images[late >> 1]!);
    const parallel = chain.extend(late & 1, side);
    images[node] = levels.of(parallel) + LEAST_GAIN <= levels.of(plain) ? parallel : plain;
    if (heirs[node]) chains.set(node, chain);
  }
  return tidy({ aig: target, inputs, roots: roots.map((root) => imageOf(images, root)) });
}
