/**
 * Sets a circuit against a specification.
 *
 * 1. An inconsistent circuit implies anything, so each value of the inputs must first be shown to allow some assignment.
 *    That is a question with two quantifiers, and is answered by candidates: functions from the inputs to assignments.
 *    SAT looks for inputs on which all candidates so far fail. If the circuit allows nothing there, it is inconsistent.
 *    Otherwise what it allows goes into the next candidate. For static logic, the first is enough.
 * 2. SAT then looks for an allowed assignment in which an output is X or wrong.
 */
import type { NodeId, SwitchCircuit } from '@decksmith/ir';
import { Aig, type Literal, LOW } from '@decksmith/logic';
import { ConeSolver } from '@decksmith/sat';
import type { Budget } from '@decksmith/source';
import { Candidates } from './candidate.ts';
import { clausesOf, type Model, Relation } from './relation.ts';
import { findShort, type Short } from './short.ts';

export interface Specification {
  readonly aig: Aig;
  /** The inputs of the graph. One may be on no node, and may be held at a level. */
  readonly inputs: readonly {
    readonly literal: Literal;
    readonly node?: NodeId | undefined;
    readonly held?: number | undefined;
  }[];
  /** An output is free where `care` is 0. */
  readonly outputs: readonly { readonly node: NodeId; readonly value: Literal; readonly care: Literal }[];
}

/** `inputs` has a level for each input of the specification. */
export type Judgement =
  | { readonly verdict: 'correct' }
  | { readonly verdict: 'undecided'; readonly limit: 'steps' | 'time' | 'size' }
  | { readonly verdict: 'inconsistent'; readonly inputs: readonly number[]; readonly short: Short | undefined }
  | {
      readonly verdict: 'incorrect';
      readonly inputs: readonly number[];
      /** The allowed assignment, by node. */
      readonly levels: readonly number[];
      readonly faults: readonly { readonly node: NodeId; readonly wanted: number }[];
    };

export const judge = (
  circuit: SwitchCircuit,
  model: Model,
  specification: Specification,
  budget: Budget,
): Judgement => {
  const trial = new Trial(circuit, model, specification, budget);
  return trial.findInconsistency() ?? trial.findFault() ?? { verdict: 'correct' };
};

class Trial {
  private readonly aig = new Aig();
  private readonly inputs: readonly Literal[];
  private readonly driven = new Map<NodeId, Literal>();
  private readonly outputs: Specification['outputs'];
  private readonly relation: Relation;

  constructor(
    private readonly circuit: SwitchCircuit,
    private readonly model: Model,
    { aig: given, inputs, outputs }: Specification,
    private readonly budget: Budget,
  ) {
    const { aig, driven } = this;
    const copies = new Int32Array(given.size).fill(LOW);
    const copy = (literal: Literal): Literal => copies[literal >> 1]! ^ (literal & 1);
    this.inputs = inputs.map(({ literal, node, held }) => {
      copies[literal >> 1] = held ?? aig.addInput();
      if (node !== undefined) driven.set(node, copy(literal));
      return copy(literal);
    });
    for (let node = 1; node < given.size; node++)
      if (given.isAnd(node)) copies[node] = aig.and(copy(given.left[node]!), copy(given.right[node]!));
    this.outputs = outputs.map(({ node, value, care }) => ({ node, value: copy(value), care: copy(care) }));
    this.relation = new Relation(aig, circuit, model, driven);
  }

  findInconsistency(): Judgement | undefined {
    const { aig, circuit, model, driven, relation, budget } = this;
    const solver = new ConeSolver(aig);
    const candidates = new Candidates(aig, new ConeSolver(aig), circuit, model, driven, budget);
    let allowed: readonly number[] = [];
    for (let rounds = 2; ; rounds *= 2) {
      const nodes = candidates.build(rounds, (node) => allowed[node] ?? 0);
      if (!candidates.hasRoom) return { verdict: 'undecided', limit: 'size' };
      solver.require(clausesOf(aig, circuit, nodes).map((clause) => aig.all('or', clause) ^ 1));
      const fails = budget.isSpent ? 'unknown' : solver.solve([], budget);
      if (fails !== 'yes') return fails === 'no' ? undefined : this.undecided();

      const levelOf = (literal: Literal): number => +solver.holds(literal);
      const inputs = this.inputs.map(levelOf);
      const assumptions = this.inputs.map((literal, at) => literal ^ inputs[at]! ^ 1);
      const allows = relation.solver.solve(assumptions, budget);
      if (allows === 'unknown') return this.undecided();
      if (allows === 'no') {
        const levels = new Map([...driven].map(([node, literal]) => [node, levelOf(literal)]));
        return { verdict: 'inconsistent', inputs, short: findShort(circuit, model, levels) };
      }
      allowed = circuit.nodes.map((_, node) => relation.levelOf(node));
    }
  }

  findFault(): Judgement | undefined {
    const { aig, relation, budget } = this;
    for (const { node, value, care } of this.outputs) {
      const [low, high] = relation.nodes[node]!;
      const answer = relation.solver.solve([care, aig.mux(value, high, low) ^ 1], budget);
      if (answer !== 'no') return answer === 'yes' ? this.fault() : this.undecided();
    }
    return undefined;
  }

  private fault(): Judgement {
    const { aig, relation } = this;
    const inputs = this.inputs.map((literal) => +relation.holds(literal));
    const levels = this.circuit.nodes.map((_, node) => relation.levelOf(node));
    const values = new Int32Array(aig.size);
    this.inputs.forEach((literal, at) => literal > 1 && (values[literal >> 1] = inputs[at]!));
    aig.simulate(values);
    const bit = (literal: Literal): number => (values[literal >> 1]! ^ literal) & 1;
    const faults = this.outputs.flatMap(({ node, value, care }) =>
      bit(care) && bit(value) !== levels[node] ? { node, wanted: bit(value) } : [],
    );
    return { verdict: 'incorrect', inputs, levels, faults };
  }

  private undecided(): Judgement {
    return { verdict: 'undecided', limit: this.budget.isOutOfTime ? 'time' : 'steps' };
  }
}
