/** Shows that two cares never hold together, for any values of the inputs, the registers and the memories. */
import { Aig, HIGH, type Literal, LOW } from '@decksmith/logic';
import { AigSolver } from '@decksmith/sat';
import { Random } from '@decksmith/source';
import type { Care, Product } from './care.ts';
import type { GateGraph } from './gate-graph.ts';

/** Words of random patterns, which refute most exclusions without a solver. */
const SAMPLE_WORDS = 16;
const CONFLICTS = 2000;

/**
 * A sum that is 1 under the first care and 0 under the second, if each product of one has a literal whose complement
 * is in each product of the other. It has only those literals, and takes the lightest, which is least likely to loop.
 */
export function separator(graph: GateGraph, first: Care, second: Care): Product[] | undefined {
  const sum = new Map<string, Product>();
  for (const product of first.products) {
    const lightestFirst = product.toSorted((a, b) => graph.nodeOf(a).weight - graph.nodeOf(b).weight);
    const needed: Literal[] = [];
    for (const other of second.products) {
      const opposes = (literal: Literal): boolean => other.includes(literal ^ 1);
      if (needed.some(opposes)) continue;
      const literal = lightestFirst.find(opposes);
      if (literal === undefined) return undefined;
      needed.push(literal);
    }
    sum.set(needed.sort((a, b) => a - b).join(), needed);
  }
  return [...sum.values()];
}

/** Refutes an exclusion by simulation, or proves one that `separator` cannot. */
export class ExclusionProver {
  private readonly aig = new Aig();
  private readonly solver = new AigSolver(this.aig);
  private readonly literals: Literal[] = [LOW];
  private readonly samples: Int32Array[];
  private readonly signatures = new Map<Care, readonly number[]>();

  constructor(graph: GateGraph) {
    const { aig } = this;
    for (const { kind, operands } of graph.nodes.slice(1)) {
      const inputs = operands.map((operand) => this.literalOf(operand));
      if (kind === 'mux') this.literals.push(aig.mux(inputs[0]!, inputs[1]!, inputs[2]!));
      else this.literals.push(kind === 'source' ? aig.addInput() : aig.all(kind, inputs));
    }
    const random = new Random(1);
    this.samples = Array.from({ length: SAMPLE_WORDS }, () => {
      const values = new Int32Array(aig.size);
      for (let node = 1; node < aig.size; node++) if (!aig.isAnd(node)) values[node] = random.word();
      aig.simulate(values);
      return values;
    });
  }

  areSeenTogether(first: Care, second: Care): boolean {
    const other = this.signatureOf(second);
    return this.signatureOf(first).some((word, at) => (word & other[at]!) !== 0);
  }

  areExclusive(first: Care, second: Care): boolean {
    const { aig } = this;
    const allOf = (product: Product): Literal => product.reduce((all, at) => aig.and(all, this.literalOf(at)), HIGH);
    const anyOf = ({ products }: Care): Literal => aig.all('or', products.map(allOf));
    return this.solver.canHold([anyOf(first), anyOf(second)], CONFLICTS) === 'no';
  }

  release(): void {
    this.solver.release();
  }

  private signatureOf(care: Care): readonly number[] {
    let signature = this.signatures.get(care);
    signature ??= this.samples.map((values) => {
      const valueOf = (literal: Literal): number => values[literal >> 1]! ^ -(literal & 1);
      const allOf = (product: Product): number => product.reduce((all, at) => all & valueOf(this.literalOf(at)), -1);
      return care.products.reduce((any, product) => any | allOf(product), 0);
    });
    this.signatures.set(care, signature);
    return signature;
  }

  private literalOf(literal: Literal): Literal {
    return this.literals[literal >> 1]! ^ (literal & 1);
  }
}
