/** The ports of the memories, each shared among steps on different paths. */
import {
  addTo,
  allOf,
  anyOf,
  equal,
  type Expr,
  type FacilityId,
  facilityOf,
  isBelow,
  memoryWord,
  mux,
  not,
  type Ref,
  TRUE,
  zeroExtend,
} from '@decksmith/ir';
import type { Span } from '@decksmith/source';
import { type Activity, anyActive, fewest } from './activity.ts';
import type { Signal, Wiring } from './wiring.ts';

export interface Access {
  readonly memory: FacilityId;
  readonly port: number;
  readonly activity: Activity;
  readonly address: Expr;
  readonly span: Span;
}

export interface Write extends Access {
  readonly source: Expr;
  /** The same by their terminals, for the steps that follow it in its clock cycle. */
  readonly shared: { readonly address: Signal; readonly source: Signal };
  /** The writes among those. */
  readonly later: Write[];
}

const keyOf = ({ memory, port }: Access): string => `${memory} ${port}`;

export class Memories {
  private readonly reads = new Map<string, Access[]>();
  private readonly writes = new Map<string, Write[]>();
  private readonly outputs = new Map<string, Ref>();

  constructor(private readonly wiring: Wiring) {}

  /** @param earlier The writes that may have come before in the clock cycle, in order. */
  read(access: Access, earlier: readonly Write[]): Expr {
    const { wiring, outputs } = this;
    const { memory, span } = access;
    const { words, width } = facilityOf(wiring.table, memory, 'memory');
    const [key, origin] = [keyOf(access), { ...wiring.table.originOf(memory), span }];
    if (!outputs.has(key)) outputs.set(key, wiring.table.terminal(origin, 'out', width));
    addTo(this.reads, key, access);
    const address = wiring.share(origin, 'at', access.address);
    return earlier
      .filter((write) => write.memory === memory)
      .reduce<Expr>((older, write) => {
        const isHit = allOf([hits(write, address()), isBelow(address(), words)]);
        return wiring.share(origin, 'now', mux(isHit, write.shared.source(), older))();
      }, outputs.get(key)!);
  }

  write(access: Access, source: Expr, earlier: readonly Write[]): Write {
    const { wiring } = this;
    const origin = { ...wiring.table.originOf(access.memory), span: access.span };
    const shared = {
      address: wiring.share(origin, 'at', access.address),
      source: wiring.share(origin, 'word', source),
    };
    const write = { ...access, source, shared, later: [] };
    for (const other of earlier) if (other.memory === access.memory) other.later.push(write);
    addTo(this.writes, keyOf(access), write);
    return write;
  }

  finish(): void {
    const { wiring } = this;
    for (const [key, reads] of this.reads) {
      const [data, { memory, span }] = [this.outputs.get(key)!, reads[0]!];
      const word = memoryWord(
        memory,
        data.width,
        this.bus('from', reads, ({ address }) => address),
      );
      wiring.connect(anyActive(fewest(reads.map(({ activity }) => activity))), data, word, { span });
    }
    for (const writes of this.writes.values()) {
      const { memory, span } = writes[0]!;
      const address = this.bus('to', writes, ({ address }) => address);
      const source = this.bus('in', writes, ({ source }) => source);
      wiring.add(anyOf(writes.map(lasts)), { kind: 'store', memory, address, source, enable: TRUE, span });
    }
  }

  /** What each access drives while it is active. */
  private bus<Kind extends Access>(suffix: string, accesses: readonly Kind[], valueOf: (access: Kind) => Expr): Expr {
    if (accesses.length === 1) return valueOf(accesses[0]!);
    const { wiring } = this;
    const width = accesses.reduce((most, access) => Math.max(most, valueOf(access).width), 0);
    const bus = wiring.table.terminal(wiring.table.originOf(accesses[0]!.memory), suffix, width);
    for (const access of accesses)
      wiring.connect(access.activity.signal(), bus, zeroExtend(valueOf(access), width), access);
    return bus;
  }
}

function hits({ activity, shared }: Write, address: Expr): Expr {
  const width = Math.max(shared.address().width, address.width);
  return allOf([activity.signal(), equal(zeroExtend(shared.address(), width), zeroExtend(address, width))]);
}

/** It is made, and no later one has its address. */
function lasts({ activity, later, shared }: Write): Expr {
  return allOf([activity.signal(), ...later.map((write) => not(hits(write, shared.address())))]);
}
