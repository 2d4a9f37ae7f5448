/** Several actions that may drive the same bits of a variable in one cycle. Their values are ORed. */
import { constant, gate, ones, type Ref } from '@decksmith/ir';
import { isSet, type Order, set } from '../orders.ts';
import type { Storage } from '../storage.ts';
import { moved, type Share } from './shares.ts';

export class Contest {
  private readonly driven: Ref;

  /**
   * @param into Takes the bits that are driven, and keeps the others.
   * @param met Becomes 1 if a bit is driven twice.
   */
  constructor(
    storage: Storage,
    private readonly into: Ref,
    readonly met: Ref = storage.scratch(1),
  ) {
    this.driven = storage.scratch(into.width);
  }

  open(): Order[] {
    return [set(this.driven, 0), set(this.met, 0)];
  }

  drive({ part, value }: Share): Order[] {
    const [into, driven] = [moved(part, this.into), moved(part, this.driven)];
    return [
      set(into, gate('or', [gate('and', [into, driven]), value])),
      set(this.met, gate('or', [this.met, isSet(driven)])),
      set(driven, constant(ones(part.width), part.width)),
    ];
  }
}
