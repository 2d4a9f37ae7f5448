import { shareAcrossCopies } from './brand.ts';
import type { Span } from './file.ts';
import { limits } from './limits.ts';

/** A second place that a diagnostic points to. */
export interface Label {
  readonly span: Span;
  readonly message: string;
}

export interface Remarks {
  /** What the user can do about it. */
  readonly hint?: string | undefined;
  readonly related?: readonly Label[];
}

export interface Diagnostic extends Remarks {
  readonly severity: 'error' | 'warning';
  /** Stable, and listed in docs/diagnostics.md. */
  readonly code: string;
  readonly message: string;
  readonly span: Span;
}

export interface PassResult<Output, Stats> {
  readonly output: Output;
  readonly stats: Stats;
  readonly diagnostics: readonly Diagnostic[];
}

/** The user's input is at fault. Carries at least one error. */
export class DiagnosticError extends Error {
  static {
    shareAcrossCopies(this, 'DiagnosticError');
  }

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.find((diagnostic) => diagnostic.severity === 'error')?.message);
  }
}

/** An option or argument is at fault, or a file cannot be read or written. */
export class UsageError extends Error {
  static {
    shareAcrossCopies(this, 'UsageError');
  }

  constructor(
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}

/** Abandons the current construct with an error; `DiagnosticList.attempt` carries on with the next. */
export function fail(code: string, span: Span, message: string, remarks: Remarks = {}): never {
  throw new DiagnosticError([{ severity: 'error', code, span, message, ...remarks }]);
}

/** A loop may make the same error a million times, and each costs an exception. After so many, the run ends. */
const MOST_REPEATS = 500;

/** Collects a run's diagnostics. Text that is expanded many times is reported once. */
export class DiagnosticList {
  private readonly items: Diagnostic[] = [];
  private readonly seen = new Set<string>();
  private errors = 0;
  private repeats = 0;

  get hasErrors(): boolean {
    return this.errors > 0;
  }

  /** The diagnostics in the order of their places, file by file. */
  get all(): Diagnostic[] {
    const files = [...new Set(this.items.map((item) => item.span.file))];
    return this.items.toSorted(
      (a, b) => files.indexOf(a.span.file) - files.indexOf(b.span.file) || a.span.start - b.span.start,
    );
  }

  error(code: string, span: Span, message: string, remarks: Remarks = {}): void {
    this.add({ severity: 'error', code, span, message, ...remarks });
  }

  warn(code: string, span: Span, message: string, remarks: Remarks = {}): void {
    this.add({ severity: 'warning', code, span, message, ...remarks });
  }

  /** Ends the whole run with this error, past any `attempt`. */
  abort(code: string, span: Span, message: string, remarks: Remarks = {}): never {
    throw new Abort([...this.all, { severity: 'error', code, span, message, ...remarks }]);
  }

  /** Runs one step. If it fails, records its diagnostics, each also pointing to `context`, and returns undefined. */
  attempt<T>(step: () => T, context?: Label): T | undefined {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof DiagnosticError) || error instanceof Abort) throw error;
      for (const diagnostic of error.diagnostics) {
        this.add(context ? { ...diagnostic, related: [...(diagnostic.related ?? []), context] } : diagnostic);
      }
      return undefined;
    }
  }

  /** Throws everything collected if there is an error among it. */
  stopOnErrors(): void {
    if (this.hasErrors) throw new Abort(this.all);
  }

  private add(diagnostic: Diagnostic): void {
    const { code, span, severity } = diagnostic;
    const key = `${code} ${span.start} ${span.file.name}`;
    if (this.seen.has(key)) {
      if (severity === 'error' && ++this.repeats > MOST_REPEATS) throw new Abort(this.all);
      return;
    }
    this.seen.add(key);
    if (severity === 'warning' && this.items.length - this.errors >= limits.diagnostics) return;
    if (severity === 'error' && ++this.errors > limits.diagnostics) {
      this.abort('too-many-errors', span, `stopped after ${limits.diagnostics} errors`, {
        hint: 'correct those above and run again',
      });
    }
    this.items.push(diagnostic);
  }
}

class Abort extends DiagnosticError {}
