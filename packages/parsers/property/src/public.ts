import type { Declarations, Expr, Temporal } from '@decksmith/ir';
import { type NamedBytes, type NamedText, readText } from '@decksmith/source';
import * as reader from './index.ts';

export { type Diagnostic, DiagnosticError, type NamedBytes, type NamedText, renderDiagnostic } from '@decksmith/source';
export { readConditionAt, readValueAt } from './index.ts';

/** One bit that is computed within a cycle. */
export function readCondition(source: NamedText | NamedBytes, design: Declarations): Expr {
  return readText(source, (file) => reader.readCondition(file, design));
}

/** A formula of CTL. */
export function readFormula(source: NamedText | NamedBytes, design: Declarations): Temporal<Expr> {
  return readText(source, (file) => reader.readFormula(file, design));
}
