/** What code reads and writes. */
import { type Act, type Expr, expressionsOfAct, type FacilityId, maskOf, visitActs, visitExpr } from '@decksmith/ir';
import { everyPiece, type Place } from './places.ts';

/** The bits of each register, and all ones for a memory. */
export type Bits = Map<FacilityId, bigint>;

export interface Footprint {
  readonly reads: Bits;
  readonly writes: Bits;
  /** The labels outside it to which it can jump. */
  readonly exits: Set<number>;
  /** The labels that it can restart, within it or outside. */
  readonly restarts: ReadonlySet<number>;
  /** It can end a cycle and yet come to its end, after which inputs and other processes may have changed anything. */
  readonly pauses: boolean;
}

export const ALL = -1n;

const note = (bits: Bits, facility: FacilityId, mask: bigint): Bits =>
  bits.set(facility, (bits.get(facility) ?? 0n) | mask);

/** @param ofSubroutine Those of the subroutines that it calls. */
export function footprintOf(acts: readonly Act[], ofSubroutine: readonly Footprint[]): Footprint {
  const reads: Bits = new Map();
  const writes: Bits = new Map();
  const exits = new Set<number>();
  const restarts = new Set<number>();
  let pauses = false;
  const [labels, called] = [new Set<number>(), new Set<Footprint>()];
  visitActs(acts, (act) => {
    if (act.kind === 'restart') restarts.add(act.label);
    for (const expr of expressionsOfAct(act)) noteReads(expr, reads);
    if (act.kind === 'assign') for (const part of act.target) note(writes, part.facility, maskOf(part));
    else if (act.kind === 'write') note(writes, act.memory, ALL);
    else if (act.kind === 'labelled') labels.add(act.label);
    else if (act.kind === 'leave' || act.kind === 'restart') exits.add(act.label);
    else if (act.kind === 'call') called.add(ofSubroutine[act.subroutine]!);
  });
  for (const callee of called) {
    pauses ||= callee.pauses;
    for (const [facility, mask] of callee.reads) note(reads, facility, mask);
    for (const [facility, mask] of callee.writes) note(writes, facility, mask);
    for (const label of callee.exits) exits.add(label);
    for (const label of callee.restarts) restarts.add(label);
  }
  for (const label of labels) {
    exits.delete(label);
    pauses ||= restarts.has(label);
  }
  return { reads, writes, exits, restarts, pauses };
}

function noteReads(expr: Expr, reads: Bits): Bits {
  visitExpr(expr, (part) => {
    if (part.op === 'ref') note(reads, part.facility, maskOf(part));
    else if (part.op === 'read') note(reads, part.memory, ALL);
  });
  return reads;
}

export function noteWrites(place: Place, writes: Bits): void {
  for (const piece of everyPiece(place)) {
    if (piece.op === 'ref') note(writes, piece.facility, maskOf(piece));
    else if (piece.op === 'read') note(writes, piece.memory, ALL);
  }
}

export const readsOf = (expr: Expr): Bits => noteReads(expr, new Map());

export const meet = (some: Bits, others: Bits): boolean =>
  [...some].some(([facility, mask]) => (mask & (others.get(facility) ?? 0n)) !== 0n);
