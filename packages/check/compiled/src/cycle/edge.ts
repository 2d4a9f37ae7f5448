/**
 * The transfers of a cycle, which must seem to happen at once.
 *
 * They run in the order of the source, and change a register in place where nothing after them reads or drives it.
 * Otherwise its next value is gathered in a variable, in the smallest stretch of the tree that holds both. So a cycle
 * costs nothing for the registers of the branches that it does not take.
 */
import { addTo, type FacilityId, type Ref, wholeOf } from '@decksmith/ir';
import { type Order, set } from '../orders.ts';
import { Contest, moved, sharesOf } from './contest.ts';
import type { Context } from './context.ts';
import type { Stores } from './stores.ts';
import { choose, type Leaf, type Node, noteReads } from './tree.ts';

interface Uses {
  readonly reads: Set<FacilityId>;
  /** One action may name a facility twice. */
  readonly writes: readonly FacilityId[];
}

export class Edge {
  private readonly open = new Map<FacilityId, { readonly next: Ref; readonly contest: Contest | undefined }>();
  private readonly uses = new Map<Node, Uses>();

  constructor(
    private readonly context: Context,
    private readonly stores: Stores,
    private readonly contested: ReadonlySet<FacilityId>,
  ) {}

  /** @param delays For each, the variable that takes what is connected to it. */
  orders(root: readonly Node[], delays: ReadonlyMap<FacilityId, Ref>): Order[] {
    return [...[...delays].flatMap(([id, next]) => this.gather(id, next, 0)), ...this.list(root)];
  }

  private gather(id: FacilityId, next: Ref, start: Ref | 0): Order[] {
    const contest = this.contested.has(id) ? new Contest(this.context, next) : undefined;
    this.open.set(id, { next, contest });
    return [set(next, start), ...(contest ? [contest.open()] : [])];
  }

  private list(nodes: readonly Node[]): Order[] {
    const { design, storage } = this.context;
    const stretches = new Map<FacilityId, { first: number; last: number; waits: boolean }>();
    nodes.forEach((node, at) => {
      const { reads, writes } = this.usesOf(node);
      for (const id of reads) if (stretches.has(id)) Object.assign(stretches.get(id)!, { last: at, waits: true });
      for (const id of writes) {
        const stretch = stretches.get(id);
        if (stretch) Object.assign(stretch, { last: at, waits: stretch.waits || this.contested.has(id) });
        else if (!this.open.has(id)) stretches.set(id, { first: at, last: at, waits: false });
      }
    });
    const [opened, closed] = [new Map<number, FacilityId[]>(), new Map<number, FacilityId[]>()];
    for (const [id, { first, last, waits }] of stretches) {
      if (!waits) continue;
      addTo(opened, first, id);
      addTo(closed, last, id);
    }
    const close = (id: FacilityId): Order => {
      const { next } = this.open.get(id)!;
      this.open.delete(id);
      return set(wholeOf(design, id), next);
    };
    return nodes.flatMap((node, at) => [
      ...(opened.get(at) ?? []).flatMap((id) =>
        this.gather(id, storage.scratch(design.facilities[id]!.width), wholeOf(design, id)),
      ),
      ...(node.kind === 'leaf'
        ? this.leaf(node)
        : choose(node, new Map(node.branches.map((body, branch) => [branch, this.list(body)])))),
      ...(closed.get(at) ?? []).map(close),
    ]);
  }

  private leaf(leaf: Leaf): readonly Order[] {
    if (leaf.action.kind === 'store') return this.stores.enter(leaf);
    const { writes } = this.usesOf(leaf);
    if (!writes.length) return [];
    const copy = leaf.target.length > 1 ? this.context.storage.scratch(leaf.source.width) : undefined;
    const transfers = sharesOf(leaf, copy ?? leaf.source).flatMap((share) => {
      const { part, value } = share;
      const gathered = this.open.get(part.facility);
      if (this.isTerminal(part.facility)) return [];
      return gathered?.contest?.drive(share) ?? [set(gathered ? moved(part, gathered.next) : part, value)];
    });
    return copy ? [set(copy, leaf.source), ...transfers] : transfers;
  }

  private isTerminal(id: FacilityId): boolean {
    return this.context.design.facilities[id]!.kind === 'terminal';
  }

  private usesOf(node: Node): Uses {
    const known = this.uses.get(node);
    if (known) return known;
    const reads = new Set<FacilityId>();
    let writes: FacilityId[];
    if (node.kind === 'leaf') {
      writes = node.target.map(({ facility }) => facility).filter((id) => !this.isTerminal(id));
      if (writes.length || node.address) noteReads(node.source, reads);
      if (node.address) noteReads(node.address, reads);
    } else {
      const inner = node.branches.flat().map((child) => this.usesOf(child));
      noteReads(node.subject, reads);
      for (const uses of inner) for (const id of uses.reads) reads.add(id);
      writes = [...new Set(inner.flatMap((uses) => uses.writes))];
    }
    this.uses.set(node, { reads, writes });
    return { reads, writes };
  }
}
