/**
 * Stores wait until the end of the edge. Where several could hit one word, the words are cleared and the values ORed
 * in. Then there was a conflict exactly if some word differs from a value that it was given.
 */
import {
  type FacilityId,
  facilityOf,
  gate,
  groupBy,
  isBelow,
  memoryWord,
  type Ref,
  type Store,
  wholeOf,
} from '@decksmith/ir';
import { differ, forEach, is, isSet, number, type Order, set, when, write } from '../orders.ts';
import type { Context } from './context.ts';
import { Queue } from './queue.ts';
import { asIndex, INDEX } from './strays.ts';
import type { Leaf } from './tree.ts';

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
      const port = (): Port => ({
        count: storage.scratch(1),
        address: storage.scratch(INDEX),
        value: storage.scratch(design.facilities[id]!.width),
      });
      this.waiting.set(id, contested.has(id) ? new Queue(context, id, length) : port());
    }
  }

  open(): Order[] {
    return [...this.waiting.values()].flatMap((to) =>
      (to instanceof Queue ? [to.count] : [to.count, to.address, to.value]).map((variable) => set(variable, 0)),
    );
  }

  enter({ action, rank, source, address }: Leaf): readonly Order[] {
    const { design } = this.context;
    const { memory } = action as Store;
    const [to, index] = [this.waiting.get(memory)!, asIndex(address!)];
    return when(
      isBelow(address!, facilityOf(design, memory, 'memory').words),
      to instanceof Queue
        ? to.enter({ action, rank: rank + 1, part: wholeOf(design, memory), value: source }, index)
        : [set(to.address, index), set(to.value, source), set(to.count, 1)],
    );
  }

  commit(): Order[] {
    return [...this.waiting].flatMap(([id, from]) =>
      when(isSet(from.count), from instanceof Queue ? this.merge(id, from) : [write(id, from.address, from.value)]),
    );
  }

  private merge(memory: FacilityId, queue: Queue): readonly Order[] {
    const { storage, design } = this.context;
    const { width } = design.facilities[memory]!;
    const [index, clash] = [storage.scratch(INDEX), storage.scratch(1)];
    const [address, value] = [queue.addressAt(index), queue.valueAt(index)];
    const word = memoryWord(memory, width, address);
    const each = (order: Order): Order[] => forEach(index, queue.count, [order]);
    return when(
      is(queue.count, 1),
      [write(memory, queue.addressAt(0), queue.valueAt(0))],
      [
        ...each(write(memory, address, number(0, width))),
        ...each(write(memory, address, gate('or', [word, value]))),
        set(clash, 0),
        ...each(set(clash, gate('or', [clash, differ(word, value)]))),
        ...when(clash, queue.examine()),
      ],
    );
  }
}
