import type { StateTable, Table } from '@decksmith/logic';
import { type Diagnostic, type NamedBytes, type NamedText, readText } from '@decksmith/source';
import * as kiss from './kiss.ts';
import * as berkeley from './read-berkeley.ts';

export { type Diagnostic, DiagnosticError, type NamedBytes, type NamedText, renderDiagnostic } from '@decksmith/source';
export { writeArray, writeBerkeley } from './write-berkeley.ts';

/** Reads a Berkeley PLA file. */
export function readBerkeley(source: NamedText | NamedBytes): { table: Table; diagnostics: readonly Diagnostic[] } {
  return readText(source, berkeley.readBerkeley);
}

/** Reads a state table in KISS2. */
export function readKiss(source: NamedText | NamedBytes): { machine: StateTable; diagnostics: readonly Diagnostic[] } {
  return readText(source, kiss.readKiss);
}
