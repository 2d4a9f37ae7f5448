/**
 * What a routine writes to memories. It reads those words at once, but they reach the memory only at the edge, and a
 * routine may run several times before that. So each word has a draft, which holds only if it bears this run's number.
 */
import {
  equal,
  type Expr,
  type FacilityId,
  facilityOf,
  isBelow,
  mapOperands,
  memoryWord,
  mux,
  type Ref,
} from '@decksmith/ir';
import { differ, forEach, increase, isSet, type Order, set, when, write } from '../orders.ts';
import type { Context } from './context.ts';
import { asIndex, INDEX } from './strays.ts';

interface Draft {
  readonly values: number;
  readonly runs: number;
  /** A list of the addresses that this run has written. */
  readonly written: number;
  readonly count: Ref;
}

export class Drafts {
  private readonly drafts = new Map<FacilityId, Draft>();

  /** @param run Counts the routine's runs from 1. */
  constructor(
    private readonly context: Context,
    memories: Iterable<FacilityId>,
    private readonly run: Ref,
  ) {
    const { storage, design } = context;
    for (const id of memories) {
      const { width, words } = facilityOf(design, id, 'memory');
      const [values, runs] = [storage.declareMemory(width, words), storage.declareMemory(run.width, words)];
      this.drafts.set(id, { values, runs, written: storage.declareList(INDEX, words), count: storage.scratch(INDEX) });
    }
  }

  open(): Order[] {
    return [...this.drafts.values()].map(({ count }) => set(count, 0));
  }

  /** The value as the routine sees it, once the orders that this adds to `before` have run. */
  seen(expr: Expr, before: Order[]): Expr {
    if (!this.drafts.size) return expr;
    const inner = mapOperands(expr, (operand) => this.seen(operand, before));
    const draft = inner.op === 'read' ? this.drafts.get(inner.memory) : undefined;
    if (inner.op !== 'read' || !draft) return inner;
    const address = this.context.storage.scratch(inner.address.width);
    before.push(set(address, inner.address));
    const isDrafted = equal(memoryWord(draft.runs, this.run.width, address), this.run);
    return mux(isDrafted, { ...inner, address, memory: draft.values }, { ...inner, address });
  }

  write(memory: FacilityId, given: Expr, source: Expr): readonly Order[] {
    const { storage, design } = this.context;
    const { values, runs, written, count } = this.drafts.get(memory)!;
    const address = storage.scratch(INDEX);
    const isNew = differ(memoryWord(runs, this.run.width, address), this.run);
    return when(isBelow(given, facilityOf(design, memory, 'memory').words), [
      set(address, asIndex(given)),
      write(values, address, source),
      ...when(isNew, [write(runs, address, this.run), write(written, count, address), increase(count)]),
    ]);
  }

  commit(): Order[] {
    const { storage, design } = this.context;
    return [...this.drafts].flatMap(([id, { values, written, count }]) => {
      const index = storage.scratch(INDEX);
      const address = memoryWord(written, INDEX, index);
      const word = memoryWord(values, design.facilities[id]!.width, address);
      return when(isSet(count), forEach(index, count, [write(id, address, word)]));
    });
  }
}
