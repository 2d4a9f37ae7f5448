/**
 * A guess at an allowed assignment, as a function of the inputs: each node has the level that the supplies and the inputs
 * force on it, stage by stage. A node on which nothing is forced is X, or takes a given level where the model has no X.
 */
import type { NodeId, SwitchCircuit } from '@decksmith/ir';
import { type Aig, HIGH, type Literal, LOW } from '@decksmith/logic';
import type { ConeSolver } from '@decksmith/sat';
import { type Budget, limits } from '@decksmith/source';
import { otherEnd, type Wiring, wiringOf } from '../wiring.ts';
import { reachedFrom, type Switch } from './paths.ts';
import { gateRails, type Model, passes, type Rails, railsOf } from './relation.ts';
import { type Stage, stagesOf } from './stages.ts';

/** Enough to see that a gate of a few inputs leaves no X. */
const NEARBY = { window: 100, conflicts: 100 };

export class Candidates {
  private readonly wiring: Wiring;
  private readonly stages: readonly Stage[];

  constructor(
    private readonly aig: Aig,
    private readonly solver: ConeSolver,
    private readonly circuit: SwitchCircuit,
    private readonly model: Model,
    private readonly inputs: ReadonlyMap<NodeId, Literal>,
    private readonly budget: Budget,
  ) {
    this.wiring = wiringOf(circuit);
    this.stages = stagesOf(this.wiring, (node) => inputs.has(node) || this.wiring.supplies.has(node));
  }

  get hasRoom(): boolean {
    return this.aig.size < limits.gates;
  }

  /** @param rounds How often levels go round a stage that controls itself. */
  build(rounds: number, unforced: (node: NodeId) => number): Rails[] {
    const nodes = this.circuit.nodes.map((_, node): Rails => {
      const supply = this.wiring.supplies.get(node);
      const fixed = this.inputs.get(node) ?? (supply === undefined ? undefined : supply ? HIGH : LOW);
      return fixed === undefined ? [LOW, LOW] : railsOf(fixed);
    });
    for (const { groups, cyclic } of this.stages) {
      const members = groups.flat();
      // Each round but the last forces one more rail.
      for (let left = cyclic ? Math.min(rounds, 2 * members.length) : 1; left > 0 && this.mayGoOn(); left--)
        if (!groups.map((group) => this.force(group, nodes)).includes(true)) break;
      for (const node of members) nodes[node] = this.completed(node, nodes[node]!, unforced(node));
    }
    return nodes;
  }

  private mayGoOn(): boolean {
    this.budget.spend(10);
    return this.hasRoom && !this.budget.isSpent;
  }

  /** Returns whether a rail became another literal. */
  private force(group: readonly NodeId[], nodes: Rails[]): boolean {
    const { aig, wiring, model } = this;
    const members = new Set(group);
    const [low, high] = [0, 1].map((level) => {
      const switches: Switch[] = [];
      const sources = group.map((node): [NodeId, Literal] => {
        const own = wiring.drivers[node]!.map((gate) => gateRails(aig, gate, nodes)[level]!);
        for (const transistor of wiring.channels[node]!.filter(({ on }) => passes(model, on, level))) {
          const [other, isClosed] = [otherEnd(transistor, node), nodes[transistor.gate]![transistor.on]];
          if (!members.has(other)) own.push(aig.and(isClosed, nodes[other]![level]!));
          else if (node < other) switches.push([node, other, isClosed]);
        }
        return [node, aig.all('or', own)];
      });
      return reachedFrom(aig, new Map(sources), switches, () => this.mayGoOn());
    });
    const changed = group.filter((node) => nodes[node]![0] !== low!.get(node) || nodes[node]![1] !== high!.get(node));
    for (const node of changed) nodes[node] = [low!.get(node)!, high!.get(node)!];
    return changed.length > 0;
  }

  private completed(node: NodeId, [low, high]: Rails, unforced: number): Rails {
    const { aig, wiring } = this;
    if (this.model === 'switch') return railsOf(unforced ? aig.or(high, low ^ 1) : high);
    // Where a control is never X, one literal serves for both rails, and the next stage's questions stay local.
    const isControl = wiring.controlled[node]!.length + wiring.readers[node]!.length > 0;
    const isDefinite = isControl && this.solver.solve([low ^ 1, high ^ 1], this.budget, NEARBY) === 'no';
    return isDefinite ? railsOf(high) : [aig.and(low, high ^ 1), high];
  }
}
