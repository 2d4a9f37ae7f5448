import type { Literal } from '@decksmith/logic';
import type { GateGraph } from './gate-graph.ts';
import type { Pair } from './match.ts';

/** A search that visits more nodes than this for each pair gives up, which keeps the whole pass linear. */
const MOST_VISITS = 500;

/** Keeps a graph free of loops as pairs of its gates become one, which reads the operands of both and a select. */
export class LoopGuard {
  private readonly merged = new Map<number, { readonly leader: number; readonly reads: readonly Literal[] }>();

  constructor(private readonly graph: GateGraph) {}

  /** Records the pairs, unless they may close a loop. */
  admit(pairs: readonly Pair[], select: readonly Literal[]): boolean {
    const { merged } = this;
    for (const { first, second, operands } of pairs) {
      const gate = { leader: first, reads: [...operands.flat(), ...select] };
      merged.set(first, gate).set(second, gate);
    }
    if (this.isLoopFree(pairs)) return true;
    for (const { first, second } of pairs) for (const node of [first, second]) merged.delete(node);
    return false;
  }

  /** A new loop passes through a new pair, so a depth-first search from those finds it. */
  private isLoopFree(pairs: readonly Pair[]): boolean {
    const { graph, merged } = this;
    const isDone = new Map<number, boolean>();
    const path = [{ node: 0, pending: pairs.map(({ first }) => 2 * first) }];
    for (let frame = path.at(-1); frame; frame = path.at(-1)) {
      const literal = frame.pending.pop();
      if (literal === undefined) isDone.set(path.pop()!.node, true);
      else {
        const node = merged.get(literal >> 1)?.leader ?? literal >> 1;
        const reads = merged.get(node)?.reads ?? graph.nodes[node]!.operands;
        if (reads.length === 0 || isDone.get(node)) continue;
        if (isDone.has(node) || isDone.size > MOST_VISITS * pairs.length) return false;
        isDone.set(node, false);
        path.push({ node, pending: [...reads] });
      }
    }
    return true;
  }
}
