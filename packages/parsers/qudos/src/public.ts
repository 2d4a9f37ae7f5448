import type { ParsedDeck } from '@decksmith/ir';
import type { LanguageOptions } from '@decksmith/plugin';
import { type NamedBytes, type NamedText, readText } from '@decksmith/source';
import { language } from './language.ts';

export { type Diagnostic, DiagnosticError, type NamedBytes, type NamedText, renderDiagnostic } from '@decksmith/source';
export { language };

/** Gives the design and its warnings, or throws a `DiagnosticError`. */
export function read(source: NamedText | NamedBytes, options: LanguageOptions = {}): ParsedDeck {
  return readText(source, (file) => language.read(file, options));
}
