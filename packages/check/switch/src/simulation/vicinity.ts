/**
 * The levels of the nodes that conducting transistors join, while all gates stand still.
 *
 * A path starts at a source: an input, a supply, a gate's output or a stored charge. It is as strong as its weakest
 * part, and it is blocked at a node that a stronger path surely reaches. A node is 1 or 0 if all paths that may reach it
 * agree, and otherwise X. A transistor with X on its gate may conduct, but does not surely.
 */
import { type NodeId, STRENGTHS, UNKNOWN_LEVEL } from '@decksmith/ir';
import { levelOf, otherEnd, type Wiring } from '../wiring.ts';

const { max, min } = Math;

export class Vicinity {
  /** The nodes of the last `solve`. */
  readonly members: NodeId[] = [];
  /** By node, the strongest path: that surely reaches it, that may bring a 1, and that may bring a 0. */
  private readonly sure: Uint8Array;
  private readonly up: Uint8Array;
  private readonly down: Uint8Array;
  private readonly isMember: Uint8Array;
  private readonly pending: NodeId[] = [];

  /** @param isFixed Such a node keeps its level, so no path leads through it. */
  constructor(
    private readonly wiring: Wiring,
    private readonly levels: Uint8Array,
    private readonly isFixed: Uint8Array,
  ) {
    const blank = (): Uint8Array => new Uint8Array(levels.length);
    [this.sure, this.up, this.down, this.isMember] = [blank(), blank(), blank(), blank()];
  }

  solve(seed: NodeId): void {
    const { members, isMember, sure, up, down } = this;
    members.length = 0;
    members.push(seed);
    isMember[seed] = 1;
    for (const node of members) this.gather(node);
    if (members.length > 1) this.spread(sure);
    for (const node of members) {
      isMember[node] = 0;
      if (up[node]! < sure[node]!) up[node] = 0;
      if (down[node]! < sure[node]!) down[node] = 0;
    }
    if (members.length === 1) return;
    this.spread(up);
    this.spread(down);
  }

  levelOf(member: NodeId): number {
    return this.down[member] === 0 ? 1 : this.up[member] === 0 ? 0 : UNKNOWN_LEVEL;
  }

  /** Takes the sources on a node, and its neighbours as members. */
  private gather(node: NodeId): void {
    const { levels, wiring, isMember } = this;
    this.sure[node] = this.up[node] = this.down[node] = 0;
    this.addSource(node, levels[node]!, STRENGTHS.floating, STRENGTHS.floating, true);
    for (const gate of wiring.drivers[node]!) this.addSource(node, levelOf(gate, levels), gate.high, gate.low, true);
    for (const transistor of wiring.channels[node]!) {
      const { gate, on, strength } = transistor;
      if (levels[gate] === 1 - on) continue;
      const other = otherEnd(transistor, node);
      if (this.isFixed[other]) this.addSource(node, levels[other]!, strength, strength, levels[gate] === on);
      else if (!isMember[other]) {
        isMember[other] = 1;
        this.members.push(other);
      }
    }
  }

  private addSource(node: NodeId, level: number, high: number, low: number, isSure: boolean): void {
    const { sure, up, down } = this;
    if (level !== 0) up[node] = max(up[node]!, high);
    if (level !== 1) down[node] = max(down[node]!, low);
    if (isSure) sure[node] = max(sure[node]!, level === 1 ? high : level === 0 ? low : min(high, low));
  }

  private spread(strengths: Uint8Array): void {
    const { levels, sure, pending, isFixed } = this;
    for (const node of this.members) if (strengths[node]) pending.push(node);
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      for (const transistor of this.wiring.channels[node]!) {
        const control = levels[transistor.gate];
        if (control !== transistor.on && (control !== UNKNOWN_LEVEL || strengths === sure)) continue;
        const other = otherEnd(transistor, node);
        const passed = min(strengths[node]!, transistor.strength);
        if (isFixed[other] || passed <= strengths[other]! || passed < sure[other]!) continue;
        strengths[other] = passed;
        pending.push(other);
      }
    }
  }
}
