/**
 * The transfers of a cycle, which must seem to happen at once.
 *
 * They run in the order of the source, and change a register in place where nothing after them reads or drives it.
 * Otherwise its next value is gathered in a variable, in the smallest stretch of the tree that holds both. So a cycle
 * costs nothing for the registers of the branches that it does not take.
 */
import { addTo, type FacilityId, type Ref, wholeOf } from '@decksmith/ir';
import { type Order, set, when } from '../orders.ts';
import { Contest } from './contest.ts';
import type { Context } from './context.ts';
import { Queue } from './queue.ts';
import { moved, type Share, sharesOf } from './shares.ts';
import type { Stores } from './stores.ts';
import { choose, type Leaf, type Node, noteReads, type Tree } from './tree.ts';

interface Uses {
  /** Only facilities that the edge changes count. */
  readonly reads: readonly FacilityId[];
  /** One action may name a facility twice. */
  readonly writes: readonly FacilityId[];
}

export class Edge {
  private readonly gathered = new Map<FacilityId, { readonly next: Ref; readonly contest: Contest | undefined }>();
  private readonly uses = new Map<Node, Uses>();
  /** How many shares go to each register and delay. */
  private readonly drivers = new Map<FacilityId, number>();
  /** For those that are contested. */
  private readonly queues = new Map<FacilityId, Queue>();

  constructor(
    private readonly context: Context,
    private readonly tree: Tree,
    private readonly stores: Stores,
    contested: ReadonlySet<FacilityId>,
  ) {
    const { drivers } = this;
    for (const { facility } of tree.leaves.flatMap(({ target }) => target)) {
      if (context.design.facilities[facility]!.kind !== 'terminal')
        drivers.set(facility, (drivers.get(facility) ?? 0) + 1);
    }
    for (const [id, count] of drivers) if (contested.has(id)) this.queues.set(id, new Queue(context, id, count));
  }

  /** @param delays For each, the variable that takes what is connected to it. */
  orders(delays: ReadonlyMap<FacilityId, Ref>): Order[] {
    const opening = [...delays].flatMap(([id, next]) => this.open(id, next, 0));
    return [...opening, ...this.list(this.tree.root), ...[...delays.keys()].flatMap((id) => this.close(id))];
  }

  private open(id: FacilityId, next: Ref, start: Ref | 0): Order[] {
    const queue = this.queues.get(id);
    const contest = queue && new Contest(this.context.storage, next);
    this.gathered.set(id, { next, contest });
    return [set(next, start), ...(contest ? [...contest.open(), set(queue.count, 0)] : [])];
  }

  private close(id: FacilityId): readonly Order[] {
    const { contest } = this.gathered.get(id)!;
    this.gathered.delete(id);
    return contest ? when(contest.met, this.queues.get(id)!.examine()) : [];
  }

  private list(nodes: readonly Node[]): Order[] {
    const { design, storage } = this.context;
    const stretches = new Map<FacilityId, { first: number; last: number; waits: boolean }>();
    nodes.forEach((node, at) => {
      const { reads, writes } = this.usesOf(node);
      for (const id of reads) if (stretches.has(id)) Object.assign(stretches.get(id)!, { last: at, waits: true });
      for (const id of writes) {
        const stretch = stretches.get(id);
        if (stretch) Object.assign(stretch, { last: at, waits: stretch.waits || this.queues.has(id) });
        else if (!this.gathered.has(id)) stretches.set(id, { first: at, last: at, waits: false });
      }
    });
    const [opened, closed] = [new Map<number, FacilityId[]>(), new Map<number, FacilityId[]>()];
    for (const [id, { first, last, waits }] of stretches) {
      if (!waits) continue;
      addTo(opened, first, id);
      addTo(closed, last, id);
    }
    return nodes.flatMap((node, at) => [
      ...(opened.get(at) ?? []).flatMap((id) =>
        this.open(id, storage.scratch(design.facilities[id]!.width), wholeOf(design, id)),
      ),
      ...(node.kind === 'leaf'
        ? this.leaf(node)
        : choose(node, new Map(node.branches.map((body, branch) => [branch, this.list(body)])))),
      ...(closed.get(at) ?? []).flatMap((id) => [
        set(wholeOf(design, id), this.gathered.get(id)!.next),
        ...this.close(id),
      ]),
    ]);
  }

  private leaf(leaf: Leaf): readonly Order[] {
    if (leaf.action.kind === 'store') return this.stores.enter(leaf);
    const isChanged = ({ facility }: Ref): boolean => this.drivers.has(facility);
    if (!leaf.target.some(isChanged)) return [];
    const isUsedAgain = leaf.target.length > 1 || this.gathered.get(leaf.target[0]!.facility)?.contest;
    const copy = isUsedAgain && this.context.storage.scratch(leaf.source.width);
    const transfers = sharesOf(leaf, copy ?? leaf.source).flatMap((share) =>
      isChanged(share.part) ? this.transfer(share) : [],
    );
    return copy ? [set(copy, leaf.source), ...transfers] : transfers;
  }

  private transfer(share: Share): Order[] {
    const { part, value } = share;
    const { next, contest } = this.gathered.get(part.facility) ?? {};
    if (contest) return [...this.queues.get(part.facility)!.enter(share), ...contest.drive(share)];
    return [set(next ? moved(part, next) : part, value)];
  }

  private usesOf(node: Node): Uses {
    const changed = (ids: Iterable<FacilityId>): FacilityId[] => [...ids].filter((id) => this.drivers.has(id));
    if (node.kind === 'leaf') {
      const writes = changed(node.target.map(({ facility }) => facility));
      const reads = new Set<FacilityId>();
      if (writes.length || node.address) noteReads(node.source, reads);
      return { reads: changed(node.address ? noteReads(node.address, reads) : reads), writes };
    }
    if (!this.uses.has(node)) {
      const inner = node.branches.flat().map((child) => this.usesOf(child));
      const reads = changed(noteReads(node.subject, new Set(inner.flatMap((uses) => uses.reads))));
      this.uses.set(node, { reads, writes: [...new Set(inner.flatMap((uses) => uses.writes))] });
    }
    return this.uses.get(node)!;
  }
}
