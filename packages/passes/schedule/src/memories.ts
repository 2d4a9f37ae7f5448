/** The ports of the memories: shared among the steps of different paths, or one for each step. */
import {
  addTo,
  allOf,
  anyOf,
  bitLength,
  constant,
  equal,
  type Expr,
  type FacilityId,
  facilityOf,
  less,
  memoryWord,
  mux,
  not,
  type Ref,
  TRUE,
  zeroExtend,
} from '@decksmith/ir';
import type { Span } from '@decksmith/source';
import { type Activity, anyActive, fewest } from './activity.ts';
import type { Load } from './stages.ts';
import type { Wiring } from './wiring.ts';

interface Access {
  readonly activity: Activity;
  readonly address: Expr;
  readonly span: Span;
}

export interface Write extends Access {
  readonly memory: FacilityId;
  readonly source: Expr;
  /** The writes that may follow it in its clock cycle. */
  readonly later: Write[];
}

export class Memories {
  private readonly readPorts = new Map<string, { memory: FacilityId; data: Ref; accesses: Access[] }>();
  private readonly writes = new Map<FacilityId, Write[]>();

  /** @param isShared Each memory has one write port, and nothing follows a write to it in a clock cycle. */
  constructor(
    private readonly wiring: Wiring,
    private readonly isShared: boolean,
  ) {}

  /** @param earlier The writes that may have come before in the clock cycle, in order. */
  read(
    { memory, port, target: { width }, span }: Load,
    address: Expr,
    activity: Activity,
    earlier: readonly Write[],
  ): Expr {
    const { wiring, readPorts } = this;
    const origin = { ...wiring.table.originOf(memory), span };
    if (port !== undefined) {
      const key = `${memory} ${port}`;
      if (!readPorts.has(key))
        readPorts.set(key, { memory, data: wiring.table.terminal(origin, 'out', width), accesses: [] });
      readPorts.get(key)!.accesses.push({ activity, address, span });
      return readPorts.get(key)!.data;
    }
    const at = wiring.share(origin, 'at', address)();
    const data = wiring.table.terminal(origin, 'out', width);
    wiring.connect(activity.signal(), data, memoryWord(memory, width, at), origin);
    return earlier
      .filter((write) => write.memory === memory)
      .reduce<Expr>((older, write) => {
        const isHit = allOf([this.hits(write, at), this.isWord(memory, at)]);
        return wiring.share(origin, 'now', mux(isHit, write.source, older))();
      }, data);
  }

  write(memory: FacilityId, access: Access, source: Expr, earlier: readonly Write[]): Write {
    const origin = { ...this.wiring.table.originOf(memory), span: access.span };
    const kept = (suffix: string, value: Expr): Expr =>
      this.isShared ? value : this.wiring.share(origin, suffix, value)();
    const write = { ...access, memory, address: kept('at', access.address), source: kept('in', source), later: [] };
    for (const other of earlier) if (other.memory === memory) other.later.push(write);
    addTo(this.writes, memory, write);
    return write;
  }

  finish(): void {
    const { wiring } = this;
    for (const { memory, data, accesses } of this.readPorts.values()) {
      const address = this.bus(memory, 'from', accesses, ({ address }) => address);
      wiring.connect(anyOfAccesses(accesses), data, memoryWord(memory, data.width, address), accesses[0]!);
    }
    for (const [memory, writes] of this.writes) {
      const store = (condition: Expr, address: Expr, source: Expr, { span }: Access): void =>
        wiring.add(condition, { kind: 'store', memory, address, source, enable: TRUE, span });
      if (this.isShared) {
        const address = this.bus(memory, 'to', writes, ({ address }) => address);
        store(
          anyOfAccesses(writes),
          address,
          this.bus(memory, 'in', writes, ({ source }) => source),
          writes[0]!,
        );
        continue;
      }
      for (const write of writes) {
        const lost = write.later.length
          ? [not(anyOf(write.later.map((later) => this.hits(later, write.address))))]
          : [];
        store(allOf([write.activity.signal(), ...lost]), write.address, write.source, write);
      }
    }
  }

  /** What each access drives while it is active. */
  private bus<Kind extends Access>(
    memory: FacilityId,
    suffix: string,
    accesses: readonly Kind[],
    valueOf: (access: Kind) => Expr,
  ): Expr {
    if (accesses.length === 1) return valueOf(accesses[0]!);
    const { wiring } = this;
    const width = accesses.reduce((most, access) => Math.max(most, valueOf(access).width), 0);
    const bus = wiring.table.terminal(wiring.table.originOf(memory), suffix, width);
    for (const access of accesses)
      wiring.connect(access.activity.signal(), bus, zeroExtend(valueOf(access), width), access);
    return bus;
  }

  private hits({ activity, address }: Write, other: Expr): Expr {
    const width = Math.max(address.width, other.width);
    return allOf([activity.signal(), equal(zeroExtend(address, width), zeroExtend(other, width))]);
  }

  private isWord(memory: FacilityId, address: Expr): Expr {
    const { words } = facilityOf(this.wiring.table, memory, 'memory');
    return bitLength(words) > address.width ? TRUE : less(address, constant(BigInt(words), address.width));
  }
}

const anyOfAccesses = (accesses: readonly Access[]): Expr =>
  anyActive(fewest(accesses.map(({ activity }) => activity)));
