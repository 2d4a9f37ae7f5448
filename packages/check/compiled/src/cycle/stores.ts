/**
 * Stores wait in a queue for each memory until the end of the edge. Where several could hit one word, the words are
 * cleared and the values ORed in. Then there was a conflict exactly if some word differs from a value that it was given.
 */
import {
  type Expr,
  facilityOf,
  type FacilityId,
  gate,
  groupBy,
  memoryWord,
  ones,
  type Ref,
  slice,
  type Store,
  zeroExtend,
} from '@decksmith/ir';
import { Drive } from '@decksmith/sim';
import { differ, forEach, increase, is, isSet, number, type Order, set, when, write } from '../orders.ts';
import type { Context, Handler } from './context.ts';
import { isBelow } from './strays.ts';
import type { Leaf } from './tree.ts';

/** The bits of an index, and of an address that is known to be in range. */
const INDEX = 32;

interface Queue {
  readonly leaves: Leaf[];
  readonly count: Ref;
  /** Lists, by place in the queue. `entries` has indices into `leaves`. */
  readonly addresses: number;
  readonly values: number;
  readonly entries: number;
}

/** For a memory that has at most one store in a cycle. */
interface Port {
  readonly count: Ref;
  readonly address: Ref;
  readonly value: Ref;
}

export class Stores {
  private readonly waiting = new Map<FacilityId, Queue | Port>();

  constructor(
    private readonly context: Context,
    leaves: readonly Leaf[],
    contested: ReadonlySet<FacilityId>,
  ) {
    const { storage, design } = context;
    const stores = leaves.filter(({ action }) => action.kind === 'store');
    for (const [id, { length }] of groupBy(stores, ({ action }) => (action as Store).memory)) {
      const { width } = design.facilities[id]!;
      const list = (bits: number): number => storage.declareList(bits, length);
      this.waiting.set(
        id,
        contested.has(id)
          ? {
              leaves: [],
              count: storage.declare('shared', INDEX),
              addresses: list(INDEX),
              values: list(width),
              entries: list(INDEX),
            }
          : { count: storage.scratch(1), address: storage.scratch(INDEX), value: storage.scratch(width) },
      );
    }
  }

  open(): Order[] {
    return [...this.waiting.values()].flatMap((to) =>
      ('leaves' in to ? [to.count] : [to.count, to.address, to.value]).map((variable) => set(variable, 0)),
    );
  }

  enter(leaf: Leaf): readonly Order[] {
    const { memory } = leaf.action as Store;
    const [to, given] = [this.waiting.get(memory)!, leaf.address!];
    const address = given.width > INDEX ? slice(given, 0, INDEX) : zeroExtend(given, INDEX);
    const isInRange = isBelow(given, facilityOf(this.context.design, memory, 'memory').words);
    if (!('leaves' in to))
      return when(isInRange, [set(to.address, address), set(to.value, leaf.source), set(to.count, 1)]);
    const entry = number(to.leaves.push(leaf) - 1, INDEX);
    const { count } = to;
    return when(isInRange, [
      write(to.addresses, count, address),
      write(to.values, count, leaf.source),
      write(to.entries, count, entry),
      increase(count),
    ]);
  }

  commit(): Order[] {
    return [...this.waiting].flatMap(([id, from]) =>
      when(isSet(from.count), 'leaves' in from ? this.merge(id, from) : [write(id, from.address, from.value)]),
    );
  }

  private merge(memory: FacilityId, queue: Queue): readonly Order[] {
    const { storage, design } = this.context;
    const { width } = design.facilities[memory]!;
    const [index, clash] = [storage.scratch(INDEX), storage.scratch(1)];
    const addressAt = (at: Expr | number): Expr => memoryWord(queue.addresses, INDEX, at);
    const valueAt = (at: Expr | number): Expr => memoryWord(queue.values, width, at);
    const [address, value] = [addressAt(index), valueAt(index)];
    const word = memoryWord(memory, width, address);
    const each = (order: Order): Order[] => forEach(index, queue.count, [order]);
    return when(
      is(queue.count, 1),
      [write(memory, addressAt(0), valueAt(0))],
      [
        ...each(write(memory, address, number(0, width))),
        ...each(write(memory, address, gate('or', [word, value]))),
        set(clash, 0),
        ...each(set(clash, gate('or', [clash, differ(word, value)]))),
        ...when(clash, [this.context.alarm(this.handler(memory, queue))]),
      ],
    );
  }

  private handler(memory: FacilityId, { count, addresses, values, entries, leaves }: Queue): Handler {
    const { name, width } = this.context.design.facilities[memory]!;
    const mask = ones(width);
    return (host) => {
      const drives = new Map<bigint, Drive>();
      for (let at = 0n; at < host.read(count); at++) {
        const address = host.readWord(addresses, at);
        const { action, rank } = leaves[Number(host.readWord(entries, at))]!;
        const drive = drives.get(address) ?? new Drive(`${name}(${address})`);
        drives.set(address, drive);
        const second = { action, mask, value: host.readWord(values, at) };
        if (!drive.add(second)) continue;
        // The warning is worded later, when the drive may have more sources.
        const pair = new Drive(drive.name);
        pair.add(drive.rivalOf(second));
        host.warn(rank + 1, (warnings, cycle) => warnings.conflict(pair, second, cycle));
      }
    };
  }
}
