/**
 * Settles terminals.
 *
 * 1. A terminal's level is one above the highest that it reads, through its sources and the forks on the way to them.
 * 2. The drivers of a level are grafted on the statement tree, so that only active ones are evaluated.
 * 3. A group that reads its own bits is a chain, or else is evaluated until nothing changes, as in the reference.
 *
 * Settling only notes that two drivers met. Whether they disagreed is looked into at the edge.
 */
import { addTo, componentsOf, type Expr, type FacilityId, gate, isOnes, type Ref, wholeOf } from '@decksmith/ir';
import { differ, type Order, set, when } from '../orders.ts';
import { chained, type Driver } from './chains.ts';
import { Contest } from './contest.ts';
import type { Context } from './context.ts';
import { Queue } from './queue.ts';
import type { CompiledRoutine } from './routines.ts';
import { moved, sharesOf, widened } from './shares.ts';
import { type Fork, grafted, noteReads, type Place, type Placed, type Tree } from './tree.ts';

export class Terminals {
  private readonly drivers = new Map<FacilityId, Driver[]>();
  /** For each terminal whose drivers could disagree, a bit that says whether two were active. */
  private readonly suspects = new Map<FacilityId, Ref>();
  /** What each node reads. The nodes are the facilities, then the routines, then the forks. */
  private readonly reads = new Map<number, Set<number>>();
  private readonly owners = new Map<FacilityId, number>();
  private readonly forks = new Map<Fork, number[]>();
  private readonly levels: { readonly members: readonly number[]; readonly cyclic: boolean }[][] = [];
  private readonly loops = new Map<readonly number[], Order[]>();
  private readonly firstRoutine: number;

  constructor(
    private readonly context: Context,
    { leaves }: Tree,
    private readonly routines: readonly CompiledRoutine[],
    private readonly contested: ReadonlySet<FacilityId>,
  ) {
    const { design, storage } = context;
    this.firstRoutine = design.facilities.length;
    for (const leaf of leaves) {
      for (const share of leaf.action.kind === 'connect' ? sharesOf(leaf, leaf.source) : []) {
        const { facility } = share.part;
        if (design.facilities[facility]!.kind === 'terminal')
          addTo(this.drivers, facility, { ...share, place: leaf.place });
      }
    }
    for (const [id, drivers] of this.drivers) {
      this.owners.set(id, id);
      if (contested.has(id) && !drivers.every(({ value }) => isOnes(value))) this.suspects.set(id, storage.scratch(1));
    }
    routines.forEach(({ variables }, at) => variables.forEach((id) => this.owners.set(id, this.firstRoutine + at)));
    for (const id of this.owners.keys()) storage.setLifetime(id, 'terminal');
    this.order();
  }

  /** @param needed The terminals that the rest of the cycle reads. The default is all. */
  settle(needed?: Iterable<FacilityId>): Order[] {
    const routines = this.routines.map((_, at) => this.firstRoutine + at);
    const live = new Set([...this.nodesOf(needed ?? this.owners.keys()), ...this.suspects.keys(), ...routines]);
    for (const node of live) for (const read of this.reads.get(node)!) live.add(read);
    return this.levels.flatMap((groups) => {
      const wanted = groups.filter(({ members }) => live.has(members[0]!));
      const plain = wanted.flatMap(({ members, cyclic }) => (cyclic ? [] : members));
      const drivers = plain.flatMap((id) =>
        this.drivers.has(id) ? [this.drive(id, wholeOf(this.context.design, id))] : [],
      );
      return [
        ...grafted([...drivers.map(({ start }) => start), ...drivers.flatMap(({ rest }) => rest)]),
        ...plain.flatMap((node) => this.routines[node - this.firstRoutine]?.orders ?? []),
        ...wanted.flatMap(({ members, cyclic }) => (cyclic ? this.loop(members) : [])),
      ];
    });
  }

  /** Warns of drivers that disagree. Storage must not have changed since they settled. */
  audit(): Order[] {
    return [...this.suspects].flatMap(([id, suspect]) => {
      const drivers = this.drivers.get(id)!;
      const queue = new Queue(this.context, id, drivers.length);
      const entering = grafted(drivers.map((driver) => ({ place: driver.place, orders: queue.enter(driver) })));
      return when(suspect, [set(queue.count, 0), ...entering, ...queue.examine()]);
    });
  }

  private nodesOf(facilities: Iterable<FacilityId>): number[] {
    return [...facilities].flatMap((id) => this.owners.get(id) ?? []);
  }

  /** None if the way there depends on no terminal. */
  private nodeOfPlace(place: Place | undefined): number[] {
    if (!place) return [];
    const { fork } = place;
    if (!this.forks.has(fork)) {
      const reads = new Set([...this.nodesOf(noteReads(fork.subject, new Set())), ...this.nodeOfPlace(fork.place)]);
      const node = this.firstRoutine + this.routines.length + this.forks.size;
      if (reads.size) this.reads.set(node, reads);
      this.forks.set(fork, reads.size ? [node] : []);
    }
    return this.forks.get(fork)!;
  }

  private order(): void {
    const { reads, firstRoutine, routines } = this;
    for (const [id, drivers] of this.drivers) {
      const read = new Set<FacilityId>();
      for (const { value } of drivers) noteReads(value, read);
      reads.set(id, new Set([...this.nodesOf(read), ...drivers.flatMap(({ place }) => this.nodeOfPlace(place))]));
    }
    routines.forEach((routine, at) => {
      reads.set(firstRoutine + at, new Set(this.nodesOf(routine.reads).filter((node) => node !== firstRoutine + at)));
    });
    const components = componentsOf(
      [...reads].flatMap(([node, others]) => [...others].map((other) => [node, other] as const)),
    );
    const linked = new Set(components.flatMap(({ members }) => members));
    const alone = [...reads.keys()].flatMap((node) => (linked.has(node) ? [] : { members: [node], cyclic: false }));
    /** The first level that may read each node. */
    const ready = new Map<number, number>();
    for (const { members, cyclic } of [...alone, ...components]) {
      let level = 0;
      for (const node of members) for (const other of reads.get(node)!) level = Math.max(level, ready.get(other) ?? 0);
      const settled = members.filter((node) => node < firstRoutine + routines.length);
      for (const node of members) ready.set(node, settled.length ? level + 1 : level);
      if (settled.length) (this.levels[level] ??= []).push({ members: settled, cyclic });
    }
  }

  /** `start` gives a variable the bits that are always driven, and `rest` adds those under forks. */
  private drive(id: FacilityId, into: Ref): { start: Placed; rest: Placed[] } {
    const drivers = this.drivers.get(id)!;
    const suspect = this.suspects.get(id);
    const contest = suspect && new Contest(this.context.storage, into, suspect);
    const always = contest ? [] : drivers.filter(({ place }) => !place).map((driver) => widened(driver, into.width));
    const start = [set(into, always.length ? gate('or', always) : 0), ...(contest?.open() ?? [])];
    const rest = drivers
      .filter(({ place }) => contest ?? place)
      .map((driver) => ({
        place: driver.place,
        orders: contest?.drive(driver) ?? [set(moved(driver.part, into), driver.value)],
      }));
    return { start: { place: undefined, orders: start }, rest };
  }

  private loop(members: readonly number[]): Order[] {
    const { design, storage } = this.context;
    const isPlain = members.every((id) => this.drivers.has(id) && !this.contested.has(id));
    const known = this.loops.get(members);
    if (known) return known;
    const chain = isPlain
      ? chained(
          storage,
          members.flatMap((id) => this.drivers.get(id)!),
        )
      : undefined;
    const orders = chain ? [...members.map((id) => set(wholeOf(design, id), 0)), ...chain] : this.iterate(members);
    this.loops.set(members, orders);
    return orders;
  }

  private iterate(members: readonly number[]): Order[] {
    const { design, storage } = this.context;
    const changed = storage.scratch(1);
    const note = (a: Expr, b: Expr): Order => set(changed, gate('or', [changed, differ(a, b)]));
    const body = members.flatMap((node) => {
      const routine = this.routines[node - this.firstRoutine];
      const pairs = (routine?.variables ?? [node])
        .map((id) => wholeOf(design, id))
        .map((own) => ({ own, copy: storage.scratch(own.width) }));
      if (routine)
        return [
          ...pairs.map(({ own, copy }) => set(copy, own)),
          ...routine.orders,
          ...pairs.map(({ own, copy }) => note(own, copy)),
        ];
      const { own, copy } = pairs[0]!;
      const { start, rest } = this.drive(node, copy);
      return [...grafted([start, ...rest]), note(own, copy), set(own, copy)];
    });
    return [{ kind: 'repeat', body: [set(changed, 0), ...body], condition: changed }];
  }
}
