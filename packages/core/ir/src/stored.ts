/** What a user can give a value to in the middle of a run. */
import { wholeOf } from './actions.ts';
import type { Declarations } from './design.ts';
import type { Expr } from './expr.ts';
import type { Setting } from './script.ts';

type Read = Extract<Expr, { op: 'read' }>;

/**
 * The inputs and the storage behind a value. Undefined if the design computes some of it.
 * @param fixed Gives a memory word the address that it has now.
 */
export function storageOf(design: Declarations, value: Expr, fixed: (word: Read) => Read): Expr | undefined {
  if (value.op === 'read') return fixed(value);
  if (value.op === 'concat') {
    const parts = value.parts.map((part) => storageOf(design, part, fixed));
    return parts.every((part) => part !== undefined) ? { ...value, parts } : undefined;
  }
  if (value.op !== 'ref') return undefined;
  const facility = design.facilities[value.facility]!;
  if (facility.kind === 'terminal' && facility.holder !== undefined) return { ...value, facility: facility.holder };
  return facility.kind === 'input' || facility.kind === 'register' || facility.kind === 'delay' ? value : undefined;
}

/** Setting a state to 1 puts its automaton there. Undefined for any other setting. */
export function entryOf(design: Declarations, { target, value }: Setting): Setting | undefined {
  const named = target.op === 'ref' ? design.facilities[target.facility] : undefined;
  return named?.kind === 'state' && value === 1n
    ? { target: wholeOf(design, named.register), value: named.code }
    : undefined;
}
