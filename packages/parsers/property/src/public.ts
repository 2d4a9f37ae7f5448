import type { Declarations, Expr, Temporal } from '@decksmith/ir';
import { type NamedText, readText } from '@decksmith/source';
import * as reader from './index.ts';

export { type Diagnostic, DiagnosticError, type NamedText, renderDiagnostic } from '@decksmith/source';
export { readConditionAt, readValueAt } from './index.ts';

/** One bit that is computed within a cycle. */
export function readCondition(source: NamedText, design: Declarations): Expr {
  return readText(source, (file) => reader.readCondition(file, design));
}

/** A formula of CTL. */
export function readFormula(source: NamedText, design: Declarations): Temporal<Expr> {
  return readText(source, (file) => reader.readFormula(file, design));
}
