/** Several actions that may drive the same bits in one cycle. Their values are ORed, and a difference is a warning. */
import {
  type Action,
  allOf,
  constant,
  type Expr,
  gate,
  maskOf,
  not,
  ones,
  overlaps,
  placeParts,
  type Ref,
  ref,
  slice,
} from '@decksmith/ir';
import { Drive } from '@decksmith/sim';
import { isSet, type Order, set, when } from '../orders.ts';
import type { Context, Host } from './context.ts';
import type { Leaf } from './tree.ts';

/** The bits of a leaf's value that go to one facility. */
export interface Share {
  readonly action: Action;
  readonly rank: number;
  readonly part: Ref;
  readonly value: Expr;
}

/** From the right, as the reference takes them. */
export function sharesOf({ action, rank, target }: Leaf, source: Expr): Share[] {
  return placeParts(target)
    .toReversed()
    .map(({ part, offset }, at) => ({ action, rank: rank + 1 + at, part, value: slice(source, offset, part.width) }));
}

/** The same bits of another variable. */
export const moved = ({ width, low }: Ref, to: Ref): Ref => ref(to.facility, width, low);

/** A driver leaves its value and the cycle, from which a handler tells who disagreed. */
interface Driver extends Share {
  readonly value: Ref;
  readonly cycle: Ref;
}

export class Contest {
  private readonly driven: Ref;
  private readonly drivers: Driver[] = [];

  /** @param next Takes the bits that are driven, and keeps the others. */
  constructor(
    private readonly context: Context,
    private readonly next: Ref,
  ) {
    this.driven = context.storage.scratch(next.width);
  }

  open(): Order {
    return set(this.driven, 0);
  }

  /** Drivers must be added, and run, in the order of the source. */
  drive(share: Share): Order[] {
    const { context, drivers } = this;
    const { storage } = context;
    const { width } = share.part;
    const driver = {
      ...share,
      value: storage.declare('shared', width),
      cycle: storage.declare('shared', 64, ones(64)),
    };
    const [value, next, driven] = [
      storage.scratch(width),
      moved(share.part, this.next),
      moved(share.part, this.driven),
    ];
    const earlier = drivers.push(driver) - 1;
    const merging = (): Order[] => {
      const differs = isSet(gate('and', [gate('xor', [next, value]), driven]));
      const muted = storage.declare('shared', 1);
      return [
        ...when(allOf([differs, not(muted)]), [context.alarm(this.handler(driver, earlier, muted))]),
        set(value, gate('or', [gate('and', [next, driven]), value])),
      ];
    };
    return [
      set(value, share.value),
      set(driver.value, value),
      set(driver.cycle, context.cycle),
      ...(earlier ? when(isSet(driven), merging()) : []),
      set(next, value),
      set(driven, constant(ones(width), width)),
    ];
  }

  private handler(driver: Driver, earlier: number, muted: Ref): (host: Host) => void {
    const { cycle, design } = this.context;
    const met = new Set<Action>();
    let rivals: Driver[] | undefined;
    return (host) => {
      rivals ??= this.drivers.slice(0, earlier).filter(({ part }) => overlaps(part, driver.part));
      const sourceOf = ({ action, part, value }: Driver) => ({
        action,
        mask: maskOf(part),
        value: host.read(value) << BigInt(part.low),
      });
      const [now, drive, second] = [
        host.read(cycle),
        new Drive(design.facilities[driver.part.facility]!.name),
        sourceOf(driver),
      ];
      for (const rival of rivals) if (host.read(rival.cycle) === now) drive.add(sourceOf(rival));
      const { action } = drive.rivalOf(second);
      if (met.has(action)) return;
      if (met.add(action).size === rivals.length) host.put(muted.facility, 1n);
      host.warn(driver.rank, (warnings, at) => warnings.conflict(drive, second, at));
    };
  }
}
