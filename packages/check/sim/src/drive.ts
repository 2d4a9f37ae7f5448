import type { Action, Facility } from '@decksmith/ir';
import { type Diagnostic, limits, type Span } from '@decksmith/source';

interface Source {
  readonly action: Action;
  readonly mask: bigint;
  readonly value: bigint;
}

/** What the actions of one cycle give to one facility or memory word. */
export class Drive {
  /** The bits that are driven, and the OR of their values. */
  mask = 0n;
  value = 0n;
  private readonly sources: Source[] = [];

  constructor(readonly name: string) {}

  /** Returns whether an earlier source gave any of the same bits another value. */
  add(source: Source): boolean {
    const { mask, value } = source;
    if (this.sources.push(source) === 1) {
      this.mask = mask;
      this.value = value;
      return false;
    }
    const shared = this.mask & mask;
    const differs = shared !== 0n && ((this.value ^ value) & shared) !== 0n;
    this.mask |= mask;
    this.value |= value;
    return differs;
  }

  /** An earlier source that disagrees with this one. */
  rivalOf({ mask, value }: Source): Source {
    return this.sources.findLast((other) => (other.value ^ value) & other.mask & mask)!;
  }
}

/** The simulator's warnings. Each is given once for each place in the deck, with the first cycle that showed it. */
export class Warnings {
  readonly diagnostics: Diagnostic[] = [];
  private readonly given = new Set<string>();

  conflict(drive: Drive, second: Source, cycle: number): void {
    if (this.given.size >= limits.diagnostics) return;
    const first = drive.rivalOf(second);
    if (!this.isNew(`${first.action.span.start} ${second.action.span.start}`)) return;
    this.diagnostics.push({
      severity: 'warning',
      code: 'conflicting-drivers',
      span: second.action.span,
      message: `${drive.name} is given both ${first.value} and ${second.value} in cycle ${cycle}, and takes their OR`,
      related: [{ span: first.action.span, message: 'the other source' }],
      hint: 'make the conditions of the two exclude each other',
    });
  }

  strayAddress(span: Span, memory: Facility, address: bigint, cycle: number): void {
    if (!this.isNew(String(span.start))) return;
    this.diagnostics.push({
      severity: 'warning',
      code: 'stray-address',
      span,
      message: `${memory.name} has no word ${address}, which cycle ${cycle} asks for`,
      hint: 'such a word reads as 0 and cannot be written',
    });
  }

  banned(diagnostic: Diagnostic, cycle: number): void {
    if (this.isNew(`${diagnostic.code} ${diagnostic.span.start}`))
      this.diagnostics.push({ ...diagnostic, message: `${diagnostic.message} in cycle ${cycle}` });
  }

  private isNew(key: string): boolean {
    if (this.given.size >= limits.diagnostics || this.given.has(key)) return false;
    this.given.add(key);
    return true;
  }
}
