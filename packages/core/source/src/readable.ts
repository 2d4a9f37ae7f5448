/** For the readers that a package offers alone, whose callers have no command to print diagnostics for them. */
import { DiagnosticError, UsageError } from './diagnostic.ts';
import { SourceFile } from './file.ts';
import { renderDiagnostic } from './render.ts';

/** A file in memory. Its name is only for diagnostics. */
export interface NamedText {
  readonly name: string;
  readonly text: string;
}

/** Runs a reader. The message of its `DiagnosticError` shows each diagnostic, with its place and its source line. */
export function readText<Result>(source: NamedText, reader: (file: SourceFile) => Result): Result {
  if (typeof source?.name !== 'string' || typeof source.text !== 'string')
    throw new UsageError('a source must be { name, text }, and both must be strings');
  try {
    return reader(new SourceFile(source.name, source.text));
  } catch (error) {
    if (error instanceof DiagnosticError) error.message = error.diagnostics.map(renderDiagnostic).join('\n');
    throw error;
  }
}
