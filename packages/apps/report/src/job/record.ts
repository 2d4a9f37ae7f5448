import { Undecided } from '@decksmith/sim';
import { type Diagnostic, DiagnosticError, type SourceFile, UsageError } from '@decksmith/source';
import { type Absence, type Made, type Outcome, OUTCOMES } from './findings.ts';

export const absent = (reason: string): Absence => ({ reason, diagnostics: [], isFailure: false });

export const asWarning = (diagnostic: Diagnostic): Diagnostic => ({ ...diagnostic, severity: 'warning' });

export const failsCheck = ({ code }: Diagnostic): boolean => code === 'check-failed';

/** Runs the jobs one by one, so that none spoils another, and keeps their diagnostics and the worst outcome. */
export class JobRecord {
  readonly diagnostics: Diagnostic[] = [];
  outcome: Outcome = 'sound';
  crash: unknown;
  private readonly seen = new Map<SourceFile, Set<string>>();

  /** Several jobs may come upon the same thing. */
  add(diagnostics: readonly Diagnostic[], outcome: Outcome = 'faulty'): void {
    for (const diagnostic of diagnostics) {
      const { severity, code, span, message } = diagnostic;
      const seen = this.seen.get(span.file) ?? new Set();
      const key = `${severity} ${code} ${span.start} ${message}`;
      if (!seen.has(key)) this.diagnostics.push(diagnostic);
      this.seen.set(span.file, seen.add(key));
      if (severity === 'error') this.worsen(outcome);
    }
  }

  /** For a job whose errors are the input's. A wrong option ends the whole report. */
  require<Result>(reason: string, job: () => Made<Result>): Made<Result> {
    try {
      return job();
    } catch (error) {
      if (error instanceof UsageError) throw error;
      if (!(error instanceof DiagnosticError)) return this.broken(error);
      this.add(error.diagnostics, error instanceof Undecided ? 'undecided' : 'faulty');
      return { reason, diagnostics: error.diagnostics, isFailure: true };
    }
  }

  /** For a job that a sound input may not allow, and that takes no options. */
  attempt<Result>(reason: string, job: () => Made<Result>): Made<Result> {
    try {
      return this.build(reason, job);
    } catch (error) {
      const { message, hint } = error as UsageError;
      return absent(`${reason}: ${[message, hint].filter(Boolean).join('; ')}`);
    }
  }

  /** For a job that a sound input may not allow. Only a failed check is an error, and a wrong option ends the report. */
  build<Result>(reason: string, job: () => Made<Result>): Made<Result> {
    try {
      return job();
    } catch (error) {
      if (error instanceof UsageError) throw error;
      if (!(error instanceof DiagnosticError)) return this.broken(error);
      const { diagnostics } = error;
      if (!diagnostics.some(failsCheck)) return { reason, diagnostics, isFailure: false };
      this.add(diagnostics);
      return { reason: 'The result failed its check, and is not shown', diagnostics, isFailure: true };
    }
  }

  private broken(error: unknown): Absence {
    this.worsen('broken');
    this.crash ??= error;
    const message = error instanceof Error ? error.message : String(error);
    return { reason: `A fault in Decksmith stopped this job: ${message}`, diagnostics: [], isFailure: true };
  }

  private worsen(outcome: Outcome): void {
    if (OUTCOMES.indexOf(outcome) > OUTCOMES.indexOf(this.outcome)) this.outcome = outcome;
  }
}
