/** Diagnostics and errors as the library gives them. */
import {
  type Diagnostic as Own,
  DiagnosticError,
  renderDiagnostic,
  shareAcrossCopies,
  UsageError,
} from '@decksmith/source';
import type { Diagnostic } from './types.ts';

/** Thrown when an input is at fault, with its diagnostics, or an option is, with none. */
export class DecksmithError extends Error {
  static {
    shareAcrossCopies(this, 'DecksmithError');
  }

  override readonly name = 'DecksmithError';
  readonly diagnostics: readonly Diagnostic[];

  constructor(message: string, diagnostics: readonly Diagnostic[] = []) {
    super(message);
    this.diagnostics = diagnostics;
  }
}

export function publicDiagnostic(diagnostic: Own): Diagnostic {
  const { severity, code, message, hint, span } = diagnostic;
  const place = { file: span.file.name, ...span.file.position(span.start) };
  return { severity, code, message, ...place, ...(hint && { hint }), text: renderDiagnostic(diagnostic) };
}

export function guarded<Result>(job: () => Result): Result {
  try {
    return job();
  } catch (error) {
    if (error instanceof UsageError) throw new DecksmithError([error.message, error.hint].filter(Boolean).join('; '));
    if (!(error instanceof DiagnosticError)) throw error;
    const diagnostics = error.diagnostics.map(publicDiagnostic);
    throw new DecksmithError(diagnostics.map(({ text }) => text).join('\n'), diagnostics);
  }
}
