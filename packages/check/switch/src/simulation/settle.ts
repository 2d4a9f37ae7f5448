/**
 * Settles a circuit in rounds. In a round, every gate and transistor responds to the levels of the round before, and
 * only the nodes near a change are looked at.
 *
 * If the levels repeat, each node that changes again becomes X until nothing does. Then each X that has a definite
 * source after all takes its level. Both phases change a node at most once.
 */
import { type LogicGate, type NodeId, type SwitchCircuit, UNKNOWN_LEVEL } from '@decksmith/ir';
import { levelOf, type Wiring, wiringOf } from '../wiring.ts';
import { Repeats } from './repeats.ts';
import { trailingGates } from './trailing.ts';
import { Vicinity } from './vicinity.ts';

/** What a node becomes, given what it is and what its sources make it. */
type Rule = (node: NodeId, from: number, to: number) => number;

const [ROUNDS_FOR_A_NODE, SPARE_ROUNDS] = [2, 1000];

export class Settler {
  readonly levels: Uint8Array;
  private readonly wiring: Wiring;
  private readonly trailing: readonly LogicGate[];
  private readonly vicinity: Vicinity;
  private readonly isFixed: Uint8Array;
  private readonly isTrailing: Uint8Array;
  private readonly isStale: Uint8Array;
  private stale: NodeId[] = [];
  /** Nodes that were given a charge. They are fixed until the circuit has responded. */
  private readonly pinned: NodeId[] = [];

  constructor(circuit: SwitchCircuit, inputs: readonly NodeId[]) {
    const blank = (): Uint8Array => new Uint8Array(circuit.nodes.length);
    [this.isFixed, this.isTrailing, this.isStale] = [blank(), blank(), blank()];
    this.levels = blank().fill(UNKNOWN_LEVEL);
    this.wiring = wiringOf(circuit);
    this.trailing = trailingGates(this.wiring);
    this.vicinity = new Vicinity(this.wiring, this.levels, this.isFixed);
    for (const { output } of this.trailing) this.isTrailing[output] = 1;
    for (const node of [...inputs, ...this.wiring.supplies.keys()]) this.isFixed[node] = 1;
    for (const [node, level] of this.wiring.supplies) this.levels[node] = level;
    circuit.nodes.forEach((_, node) => this.markStale(node));
  }

  /** Gives an input its level, or another node its charge. A supply stays as it is. */
  set(node: NodeId, level: number): void {
    if (this.wiring.supplies.has(node)) return;
    if (!this.isFixed[node]) this.pinned.push(node);
    this.isFixed[node] = 1;
    if (this.levels[node] !== level) this.change(node, level);
  }

  /** Returns the nodes that are X because they did not come to rest. */
  settle(): NodeId[] {
    let restless = this.comeToRest();
    if (this.pinned.length > 0) {
      for (const node of this.pinned.splice(0)) {
        this.isFixed[node] = 0;
        this.markStale(node);
      }
      restless = restless.concat(this.comeToRest());
    }
    for (const gate of this.trailing) this.levels[gate.output] = levelOf(gate, this.levels);
    return restless.filter((node) => this.levels[node] === UNKNOWN_LEVEL);
  }

  private comeToRest(): NodeId[] {
    const repeats = new Repeats(this.levels, ROUNDS_FOR_A_NODE * this.levels.length + SPARE_ROUNDS);
    const freely: Rule = (node, from, to) => (repeats.noteChange(node, from, to), to);
    do {
      if (!this.round(freely)) return [];
    } while (!repeats.hasRepeated());

    const restless = new Set<NodeId>();
    while (this.round((node) => (restless.add(node), UNKNOWN_LEVEL)));
    for (const node of restless) this.markStale(node);
    while (this.round((_, from, to) => (from === UNKNOWN_LEVEL ? to : from)));
    return [...restless].sort((a, b) => a - b);
  }

  /** Returns whether a node changed. */
  private round(rule: Rule): boolean {
    const { stale, isStale, isFixed, vicinity, levels } = this;
    /** Pairs of a node and its new level. */
    const changes: number[] = [];
    this.stale = [];
    for (const seed of stale) {
      if (!isStale[seed]) continue;
      isStale[seed] = 0;
      if (isFixed[seed]) continue;
      vicinity.solve(seed);
      for (const node of vicinity.members) {
        const [from, wanted] = [levels[node]!, vicinity.levelOf(node)];
        const to = wanted === from ? from : rule(node, from, wanted);
        isStale[node] = 0;
        if (to !== from) changes.push(node, to);
      }
    }
    for (let at = 0; at < changes.length; at += 2) this.change(changes[at]!, changes[at + 1]!);
    return changes.length > 0;
  }

  private change(node: NodeId, level: number): void {
    const { readers, controlled, channels } = this.wiring;
    this.levels[node] = level;
    for (const { output } of readers[node]!) this.markStale(output);
    for (const transistor of controlled[node]!) this.markEnds(transistor);
    if (this.isFixed[node]) for (const transistor of channels[node]!) this.markEnds(transistor);
  }

  private markEnds({ source, drain }: { source: NodeId; drain: NodeId }): void {
    this.markStale(source);
    this.markStale(drain);
  }

  private markStale(node: NodeId): void {
    if (this.isStale[node] || this.isFixed[node] || this.isTrailing[node]) return;
    this.isStale[node] = 1;
    this.stale.push(node);
  }
}
