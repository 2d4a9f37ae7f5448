import type { Design, Expr, Radix, Setting } from '@decksmith/ir';
import type { Diagnostic, SourceFile, Span } from '@decksmith/source';
import type { Driver } from './drivers.ts';

/** What is debugged. The readers come from above, since a check knows no parser. */
export interface Subject {
  readonly design: Design;
  readonly driver: Driver;
  readonly readCondition: (span: Span, design: Design, radix: Radix) => Expr;
  readonly readValue: Subject['readCondition'];
}

/** All that a session needs of the world. A `UsageError` from here is reported at the command. */
export interface Host {
  print(line: string): void;
  /** The simulator's warnings and errors. */
  report(diagnostics: readonly Diagnostic[]): void;
  /** @param from The file that names it. */
  readCommands(path: string, from: SourceFile): SourceFile;
  /** @param memory Its name, and perhaps a format, as `--load` takes them. */
  readImage(memory: string, path: string, from: SourceFile): readonly Setting[];
}
