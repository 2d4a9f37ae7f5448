/**
 * SAT sweeping. Nodes that random patterns cannot tell apart are proved equal and merged, from the inputs up, and each
 * pattern that a failed proof finds is simulated to tell more apart.
 */
import { type Aig, type Literal, LOW } from '@decksmith/logic';
import { type AigSolver, withSolver } from '@decksmith/sat';
import type { Random } from '@decksmith/source';
import { type Circuit, imageOf, sameInputs, withInputs } from './circuit.ts';

const { imul } = Math;

export interface SweepLimits {
  /** For one proof. */
  readonly conflicts: number;
  /** The solver's work for each node. Once that is spent, only proofs by a small cut are tried. */
  readonly work: number;
}

/** It is not tidy: the gates that were merged into others are still there. */
export interface Swept extends Circuit {
  /** For each such gate the literal that took its place, and for any other node -1. */
  readonly merged: readonly Literal[];
}

const FIRST_WORDS = 48;
/** So many patterns may fail to separate a node from its peers before it is left alone. */
const TRIES = 4;

export function sweep(circuit: Circuit, limits: SweepLimits, random: Random): Swept {
  const { aig, inputs } = circuit;
  const target = withInputs(inputs);
  const images = sameInputs(aig.size, inputs);
  const merged = Array<Literal>(inputs + 1).fill(-1);
  const classes = new Signatures(aig, inputs, random);

  const equalOf = (node: number, literal: Literal, solver: AigSolver): Literal => {
    for (let tries = 0, peer; tries < TRIES && (peer = classes.peerOf(node)) >= 0; tries++) {
      const other = imageOf(images, peer);
      const mayWork = solver.work + classes.work < limits.work * (node + aig.size / 4);
      const answer = solver.canDiffer(literal, other, mayWork ? limits.conflicts : 0);
      if (answer === 'no') return other;
      if (answer === 'unknown' || !mayWork) break;
      classes.refine(solver.witness());
    }
    classes.add(node);
    return -1;
  };

  withSolver(target, (solver) => {
    for (let node = 0; node <= inputs; node++) classes.add(node);
    for (let node = inputs + 1; node < aig.size; node++) {
      const literal = target.and(imageOf(images, aig.left[node]!), imageOf(images, aig.right[node]!));
      if (merged.length < target.size) {
        const equal = equalOf(node, literal, solver);
        merged.push(equal < 0 ? -1 : equal ^ (literal & 1));
      }
      images[node] = merged[literal >> 1]! < 0 ? literal : merged[literal >> 1]! ^ (literal & 1);
    }
  });
  return { aig: target, inputs, roots: circuit.roots.map((root) => imageOf(images, root)), merged };
}

/** A hash of each node's values so far, complemented if need be so that the first is 0, and a table of nodes by it. */
class Signatures {
  /** In the solver's measure. */
  work = 0;
  private readonly values: Int32Array;
  private readonly phases: Int32Array;
  private readonly hashes: Int32Array;
  /** The table is by the hashes as they were when it was last built, and is built again when its chains grow long. */
  private readonly keys: Int32Array;
  private readonly buckets: Int32Array;
  private readonly chain: Int32Array;
  private readonly members: number[] = [];
  private steps = 0;

  constructor(
    private readonly aig: Aig,
    private readonly inputs: number,
    private readonly random: Random,
  ) {
    const values = (this.values = new Int32Array(aig.size));
    this.phases = new Int32Array(aig.size);
    this.hashes = new Int32Array(aig.size);
    this.chain = new Int32Array(aig.size);
    this.buckets = new Int32Array(1 << (32 - Math.clz32(aig.size))).fill(-1);
    aig.simulate(values);
    this.phases.set(values);
    for (let word = 0; word < FIRST_WORDS; word++) {
      // Wide gates and long carries need patterns of mostly zeros or mostly ones.
      const rarity = word & 1 ? 0 : (word >> 2) % 6;
      const flip = word & 2 ? -1 : 0;
      for (let node = 1; node <= inputs; node++) {
        let bits = random.word();
        for (let round = 0; round < rarity; round++) bits &= random.word();
        values[node] = bits ^ flip;
      }
      this.simulate();
    }
    this.keys = this.hashes.slice();
  }

  add(node: number): void {
    this.members.push(node);
    this.enter(node);
  }

  /** A literal of an added node that may equal this one, or -1. */
  peerOf(node: number): Literal {
    const { hashes, phases, chain } = this;
    if (hashes[node] === hashes[0]) return LOW ^ (phases[node]! & 1);
    if (this.steps > 4 * hashes.length) {
      this.steps = 0;
      this.keys.set(hashes);
      this.buckets.fill(-1);
      for (const member of this.members) this.enter(member);
    }
    for (let other = this.buckets[this.bucketOf(node)]!; other >= 0; other = chain[other]!, this.steps++)
      if (hashes[other] === hashes[node]) return 2 * other + ((phases[node]! ^ phases[other]!) & 1);
    return -1;
  }

  /** Simulates a pattern, and 31 that are each one input away from it. */
  refine(witness: readonly Literal[]): void {
    const { values, random } = this;
    for (let node = 1; node <= this.inputs; node++) values[node] = random.word();
    for (const literal of witness) values[literal >> 1] = (literal & 1) - 1;
    for (let lane = 1; lane < 32 && witness.length > 0; lane++) values[random.pick(witness) >> 1]! ^= 1 << lane;
    this.simulate();
    this.work += values.length >> 5;
  }

  private simulate(): void {
    const { values, hashes, phases } = this;
    this.aig.simulate(values);
    for (let node = 0; node < values.length; node++) {
      const hash = imul(hashes[node]! ^ values[node]! ^ phases[node]!, 0x9e3779b1);
      hashes[node] = hash ^ (hash >>> 15);
    }
  }

  private enter(node: number): void {
    this.chain[node] = this.buckets[this.bucketOf(node)]!;
    this.buckets[this.bucketOf(node)] = node;
  }

  private bucketOf(node: number): number {
    return this.keys[node]! & (this.buckets.length - 1);
  }
}
