import type { Stage } from '@decksmith/plugin';
import { type NamedBytes, type NamedText, readText } from '@decksmith/source';
import { loadStage, saveStage } from './index.ts';

export type { Stage };
export { type Diagnostic, DiagnosticError, type NamedBytes, type NamedText, renderDiagnostic } from '@decksmith/source';

/** A design, equations, a network or a netlist as versioned JSON. */
export function save(stage: Stage): string {
  return saveStage(stage);
}

/** Reads and validates what `save` wrote, or throws a `DiagnosticError`. */
export function load(source: NamedText | NamedBytes): Stage {
  return readText(source, (file) => loadStage(file));
}
