import type { Action, Facility } from '@decksmith/ir';
import { type Diagnostic, limits } from '@decksmith/source';

/** What the actions of one cycle give to one facility or memory word. */
export interface Drive {
  /** The bits that are driven, and the OR of their values. */
  mask: bigint;
  value: bigint;
  readonly sources: { readonly action: Action; readonly mask: bigint; readonly value: bigint }[];
}

/** The simulator's warnings. Each is given once for each place in the deck, with the first cycle that showed it. */
export class Warnings {
  readonly diagnostics: Diagnostic[] = [];
  private readonly given = new Set<string>();

  /** Adds an action's bits to a drive, and warns if an earlier action gave any of them another value. */
  drive(drive: Drive, action: Action, mask: bigint, value: bigint, name: () => string, cycle: number): void {
    const rival =
      drive.mask & mask ? drive.sources.find((other) => (other.value ^ value) & other.mask & mask) : undefined;
    drive.mask |= mask;
    drive.value |= value;
    drive.sources.push({ action, mask, value });
    if (!rival || !this.isNew(`${rival.action.span.start} ${action.span.start}`)) return;
    this.diagnostics.push({
      severity: 'warning',
      code: 'conflicting-drivers',
      span: action.span,
      message: `${name()} is given both ${rival.value} and ${value} in cycle ${cycle}, and takes their OR`,
      related: [{ span: rival.action.span, message: 'the other source' }],
      hint: 'make the conditions of the two exclude each other',
    });
  }

  strayAddress(action: Action, memory: Facility, address: bigint, cycle: number): void {
    if (!this.isNew(String(action.span.start))) return;
    this.diagnostics.push({
      severity: 'warning',
      code: 'stray-address',
      span: action.span,
      message: `${memory.name} has no word ${address}, which cycle ${cycle} asks for`,
      hint: 'such a word reads as 0 and cannot be written',
    });
  }

  private isNew(key: string): boolean {
    if (this.given.size >= limits.diagnostics || this.given.has(key)) return false;
    this.given.add(key);
    return true;
  }
}
