/**
 * The drivers of one facility that were active in a cycle, in the order of the source. If two may have disagreed, the
 * queue is examined for the pairs that the reference would warn of. JavaScript hears of each pair once, so a conflict
 * that comes back in every cycle costs little.
 */
import {
  bitLength,
  concat,
  equal,
  type Expr,
  type FacilityId,
  gate,
  maskOf,
  memoryWord,
  not,
  type Ref,
  slice,
  TRUE,
} from '@decksmith/ir';
import { Drive } from '@decksmith/sim';
import { forEach, increase, isSet, number, type Order, set, when, write } from '../orders.ts';
import type { Context, Handler } from './context.ts';
import { type Share, widened } from './shares.ts';
import { INDEX } from './strays.ts';

/** With more drivers than these bits can number, pairs are not remembered. */
const PAIR_BITS = 10;

export class Queue {
  readonly count: Ref;
  private readonly width: number;
  private readonly shares: Share[] = [];
  private readonly maskOfShare = new Map<number, bigint>();
  /** Lists by place in the queue. `entries` has indices into `shares`, and only a memory has `addresses`. */
  private readonly values: number;
  private readonly entries: number;
  private readonly addresses: number | undefined;
  /** By share, and by pair of shares. */
  private readonly masks: number;
  private readonly met: number | undefined;
  private readonly bits: number;

  /** @param size How many drivers the facility has. */
  constructor(
    private readonly context: Context,
    private readonly facility: FacilityId,
    size: number,
  ) {
    const { storage, design } = context;
    const { width, kind } = design.facilities[facility]!;
    [this.width, this.bits, this.count] = [width, bitLength(size - 1), storage.scratch(INDEX)];
    this.values = storage.declareList(width, size);
    this.entries = storage.declareList(INDEX, size);
    this.addresses = kind === 'memory' ? storage.declareList(INDEX, size) : undefined;
    this.masks = storage.declareList(width, size, this.maskOfShare);
    this.met = this.bits <= PAIR_BITS ? storage.declareList(1, 4 ** this.bits) : undefined;
  }

  valueAt(place: Expr | number): Expr {
    return memoryWord(this.values, this.width, place);
  }

  addressAt(place: Expr | number): Expr {
    return memoryWord(this.addresses!, INDEX, place);
  }

  enter(share: Share, address?: Expr): Order[] {
    const { count } = this;
    const entry = this.shares.push(share) - 1;
    this.maskOfShare.set(entry, maskOf(share.part));
    return [
      ...(address ? [write(this.addresses!, count, address)] : []),
      write(this.values, count, widened(share, this.width)),
      write(this.entries, count, number(entry, INDEX)),
      increase(count),
    ];
  }

  /** A driver is at odds if it differs from the OR of those before it. Its rival is the last of them that differs. */
  examine(): Order[] {
    const { storage } = this.context;
    const [count, earlier] = [storage.scratch(INDEX), storage.scratch(INDEX)];
    const [place, rival] = [storage.declare('shared', INDEX), storage.declare('shared', INDEX)];
    const [common, driven, sum] = [
      storage.scratch(this.width),
      storage.scratch(this.width),
      storage.scratch(this.width),
    ];
    const entryAt = (at: Ref): Expr => memoryWord(this.entries, INDEX, at);
    const maskAt = (at: Ref): Expr => memoryWord(this.masks, this.width, entryAt(at));
    const differs = (value: Expr, bits: Expr): Expr =>
      isSet(gate('and', [gate('xor', [value, this.valueAt(place)]), bits]));
    const comparing = when(
      this.addresses === undefined ? TRUE : equal(this.addressAt(earlier), this.addressAt(place)),
      [
        set(common, gate('and', [maskAt(earlier), maskAt(place)])),
        set(driven, gate('or', [driven, common])),
        set(sum, gate('or', [sum, this.valueAt(earlier)])),
        ...when(differs(this.valueAt(earlier), common), [set(rival, earlier)]),
      ],
    );
    const alarm = this.context.alarm(this.handler(rival, place));
    const pair = concat([rival, place].map((at) => slice(entryAt(at), 0, this.bits)));
    const warning =
      this.met === undefined ? [alarm] : when(not(memoryWord(this.met, 1, pair)), [write(this.met, pair, TRUE), alarm]);
    const body = when(isSet(place), [
      set(driven, 0),
      set(sum, 0),
      ...forEach(earlier, place, comparing),
      ...when(differs(sum, driven), warning),
    ]);
    return [set(count, this.count), { kind: 'apart', body: forEach(place, count, body) }];
  }

  private handler(rival: Ref, place: Ref): Handler {
    const { name } = this.context.design.facilities[this.facility]!;
    return (host) => {
      const sourceAt = (at: Ref) => {
        const { action, part, rank } = this.shares[Number(host.readWord(this.entries, host.read(at)))]!;
        return { action, rank, mask: maskOf(part), value: host.readWord(this.values, host.read(at)) };
      };
      const drive = new Drive(
        this.addresses === undefined ? name : `${name}(${host.readWord(this.addresses, host.read(place))})`,
      );
      drive.add(sourceAt(rival));
      const second = sourceAt(place);
      host.warn(second.rank, (warnings, cycle) => warnings.conflict(drive, second, cycle));
    };
  }
}
