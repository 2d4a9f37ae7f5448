import type { Library } from '@decksmith/logic';
import { type Diagnostic, DiagnosticList, type NamedBytes, type NamedText, readText } from '@decksmith/source';
import * as reader from './read.ts';

export { type Diagnostic, DiagnosticError, type NamedBytes, type NamedText, renderDiagnostic } from '@decksmith/source';
export { cadatLibrary } from './cadat.ts';
export { writeGenlib } from './write-genlib.ts';

/** Reads Liberty or genlib. There is a warning for each cell that is left out for a fault of its own. */
export function readLibrary(source: NamedText | NamedBytes): { library: Library; diagnostics: readonly Diagnostic[] } {
  const warnings = new DiagnosticList();
  const library = readText(source, (file) => reader.readLibrary(file, warnings));
  return { library, diagnostics: warnings.all };
}
