/** Gives the accesses to memories their ports. The nth read on a path takes the nth port, and so does the nth write. */
import type { FacilityId } from '@decksmith/ir';

/** The most that any way to a step has made in its clock cycle, by memory. */
export interface Usage {
  readonly reads: Map<FacilityId, number>;
  readonly writes: Map<FacilityId, number>;
}

export interface Request {
  readonly kind: 'load' | 'write';
  readonly memory: FacilityId;
}

export const unused = (): Usage => ({ reads: new Map(), writes: new Map() });

export function addUsage(into: Usage, usage: Usage): void {
  for (const kind of ['reads', 'writes'] as const)
    usage[kind].forEach((count, memory) => into[kind].set(memory, Math.max(count, into[kind].get(memory) ?? 0)));
}

export class Ports {
  /** For each read port, those whose data may decide its address. */
  private readonly sources = new Map<string, Set<string>>();

  /** @param readPorts Of each memory, beside one write port. Infinity lifts both limits. */
  constructor(private readonly readPorts: number) {}

  fits({ kind, memory }: Request, usage: Usage): boolean {
    if (this.readPorts === Infinity) return true;
    return !usage.writes.has(memory) && (kind === 'write' || this.nextReadPort(memory, usage) < this.readPorts);
  }

  take({ kind, memory }: Request, usage: Usage): number {
    if (kind === 'write') return usage.writes.set(memory, (usage.writes.get(memory) ?? 0) + 1).get(memory)! - 1;
    const port = this.nextReadPort(memory, usage);
    const key = `${memory} ${port}`;
    this.sources.set(key, new Set([...(this.sources.get(key) ?? []), ...readPortsIn(usage)]));
    usage.reads.set(memory, port + 1);
    return port;
  }

  /** All paths share a port's address, so one whose data may have decided the way here would close a loop. */
  private nextReadPort(memory: FacilityId, usage: Usage): number {
    const before = new Set(readPortsIn(usage));
    for (const other of before) this.sources.get(other)?.forEach((source) => before.add(source));
    let port = 0;
    while (before.has(`${memory} ${port}`)) port++;
    return port;
  }
}

const readPortsIn = ({ reads }: Usage): string[] =>
  [...reads].flatMap(([memory, count]) => Array.from({ length: count }, (_, port) => `${memory} ${port}`));
