/** What a reader may do with a mutant. */
import { type Diagnostic, DiagnosticError, renderDiagnostic, type Span, UsageError } from '@decksmith/source';
import type { Reader, Sample } from './reader.ts';

export interface Verdict {
  readonly isRead: boolean;
  readonly wentOn: boolean;
  /** What is wrong with our code. */
  readonly fault?: string;
}

/** The search for a repair reads a deck dozens of times, so only one in so many of the thorough readings has it. */
const SEARCHED = 16;

/** A value of JavaScript that has slipped into a message. */
const SLIP = /\b(?:NaN|Infinity)\b|\[object \w+\]|\[native code\]|\bundefined\b(?! value)/;

/** @param isThorough Whether what reads is also given to its jobs, and a faulty deck may be searched for a repair. */
export function judge(reader: Reader, sample: Sample, isThorough: boolean): Verdict {
  let isRead = false;
  let wentOn = false;
  try {
    const reading = unlessRefused(() => reader.read(sample, isThorough && sample.bytes.length % SEARCHED === 0));
    isRead = reading !== undefined;
    reading?.diagnostics?.forEach(requireSound);
    for (const job of (isThorough && reading?.onward) || []) {
      wentOn = true;
      unlessRefused(job);
    }
    return { isRead, wentOn };
  } catch (error) {
    return { isRead, wentOn, fault: (error as Error | undefined)?.stack ?? String(error) };
  }
}

function unlessRefused<Result>(step: () => Result): Result | undefined {
  try {
    return step();
  } catch (error) {
    if (error instanceof UsageError) return undefined;
    if (!(error instanceof DiagnosticError)) throw error;
    if (!error.diagnostics.some(({ severity }) => severity === 'error'))
      throw new Error('refused with no error', { cause: error });
    error.diagnostics.forEach(requireSound);
    return undefined;
  }
}

const liesWithin = ({ file, start, end }: Span): boolean =>
  Number.isInteger(start) && Number.isInteger(end) && 0 <= start && start <= end && end <= file.text.length;

function requireSound(diagnostic: Diagnostic): void {
  const { code, message, hint = '', span, related = [] } = diagnostic;
  for (const place of [span, ...related.map((label) => label.span)]) {
    if (!liesWithin(place))
      throw new Error(`${code} points outside its file\n${place.start} to ${place.end}: ${message}`);
  }
  const text = renderDiagnostic(diagnostic);
  if (code === 'check-failed') throw new Error(`the check failed\n${text}`);
  const slip = SLIP.exec(`${message} ${hint}`)?.[0];
  if (slip && !span.file.text.includes(slip)) throw new Error(`${code} says ${slip}\n${text}`);
}
