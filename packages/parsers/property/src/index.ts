/** The syntax of `decksmith prove`, which is the same for every source language. docs/properties.md describes it. */
import type { Declarations, Expr, Radix, Temporal } from '@decksmith/ir';
import type { SourceFile, Span } from '@decksmith/source';
import { Lowering } from './lower.ts';
import { parse } from './parse.ts';

/** One bit that is computed within a cycle. Throws a `DiagnosticError` that points into `text`. */
export function readCondition(text: SourceFile, design: Declarations): Expr {
  return new Lowering(design, { allowsTime: false }).condition(parse(text.span(0, text.text.length)));
}

/** A formula of CTL, whose atoms are its largest parts without a temporal operator. Throws as `readCondition` does. */
export function readFormula(text: SourceFile, design: Declarations): Temporal<Expr> {
  return new Lowering(design, { allowsTime: true }).formula(parse(text.span(0, text.text.length)));
}

/** A condition within a longer text, whose numbers have a radix unless they start with their own. */
export function readConditionAt(span: Span, design: Declarations, radix: Radix): Expr {
  return new Lowering(design, { allowsTime: false, radix }).condition(parse(span));
}

/** The same for a value of any width. */
export function readValueAt(span: Span, design: Declarations, radix: Radix): Expr {
  return new Lowering(design, { allowsTime: false, radix }).value(parse(span));
}
