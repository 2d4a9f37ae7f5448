/** Whether a repair has cured an error, by the diagnostics before and after it. */
import type { Diagnostic } from '@decksmith/source';
import type { Repair } from './repairs.ts';

export interface Outcome {
  readonly repair: Repair;
  readonly after: readonly Diagnostic[];
  /** What is still wrong, where an error counts twice and a new warning once. */
  readonly faults: number;
  /** New errors, which the reader did not get to before. */
  readonly revealed: readonly Diagnostic[];
}

const OF_FORM =
  /^(?:syntax|missing-period|unknown-declaration|bad-constant|stray-text|misplaced|card-column|no-system)$/;
/** A deck that reads only because part of it is now passed over is not cured. */
const HIDING = /^(?:stray-text|ignored-character|ignored-forth|limit)$/;
/** The most doubt of a repair that brings other errors to light. */
const REVEALING = 2.5;
/** The most doubt of a repair that holds even if they stay. */
export const SURE = 1;

export const isError = ({ severity }: Diagnostic): boolean => severity === 'error';
export const isOfForm = ({ code }: Diagnostic): boolean => OF_FORM.test(code);
/** The words of other errors change when a name is repaired. */
export const keyOf = ({ code, span, message }: Diagnostic): string =>
  `${code === 'syntax' ? message : code} ${span.start} ${span.file.name}`;

export function judged(
  repair: Repair,
  target: Diagnostic,
  before: readonly Diagnostic[],
  after: readonly Diagnostic[] | undefined,
): Outcome | undefined {
  if (!after || after.some((one) => keyOf(one) === keyOf(target))) return undefined;
  const { file } = target.span;
  const lineOf = (place: number): number => file.position(place).line;
  const [first, last] = [repair.start, target.span.start].map(lineOf).sort((a, b) => a - b) as [number, number];
  const isNear = ({ span }: Diagnostic, beyond = 0): boolean =>
    span.file === file && lineOf(span.start) >= first && lineOf(span.start) <= last + beyond;

  const known = new Set(before.map(keyOf));
  // A list that was cut short says nothing of what lies beyond its end.
  const cut = before.find(({ code }) => code === 'too-many-errors')?.span.start ?? Infinity;
  const fresh = after.filter((one) => !known.has(keyOf(one)) && one.span.start < cut);
  if (fresh.some((one) => HIDING.test(one.code) && (isError(one) || isNear(one, 1)))) return undefined;
  const revealed = fresh.filter(isError);
  const faults = 2 * after.filter(isError).length + fresh.length - revealed.length;
  const outcome = { repair, after, faults, revealed };
  if (revealed.length === 0) return outcome;

  // Readers stop after faults of form, so curing one can bring others to light.
  if (!isError(target) || !isOfForm(target) || repair.doubt > REVEALING) return undefined;
  const isApart = (one: Diagnostic): boolean => {
    const isLater = one.span.start > Math.max(target.span.end, repair.end) + 1;
    if (isOfForm(one)) return isLater && (one.code !== 'missing-period' || repair.doubt <= SURE);
    return !isNear(one) || (repair.doubt <= SURE && (isLater || one.span.end < repair.start));
  };
  return revealed.every(isApart) ? outcome : undefined;
}
