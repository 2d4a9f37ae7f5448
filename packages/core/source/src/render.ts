import type { Diagnostic } from './diagnostic.ts';
import { ownSpan, placeOf, type Span } from './file.ts';
import { printable } from './text.ts';

const EXCERPT_WIDTH = 120;

/** The text of a diagnostic: its place and message, the source lines with marks, and the hint. */
export function renderDiagnostic({ severity, code, message, span, related = [], hint }: Diagnostic): string {
  const lines = [`${placeOf(span)}: ${severity}[${code}]: ${message}`, ...excerpt(span)];
  for (const label of related) lines.push(`      ${placeOf(label.span)}: ${label.message}`, ...excerpt(label.span));
  if (hint) lines.push(`      = ${hint}`);
  return lines.map(printable).join('\n');
}

/** A span's first line, and marks under it. */
export function excerpt(given: Span): string[] {
  const span = ownSpan(given);
  // A binary file has no text to show.
  if (span.file.text === '') return [];
  const { line, column } = span.file.position(span.start);
  const whole = span.file.line(line);
  const from = whole.length > EXCERPT_WIDTH ? Math.max(0, column - EXCERPT_WIDTH / 2) : 0;
  const shown = whole.slice(from, from + EXCERPT_WIDTH);
  const indent = column - 1 - from;
  const marks = Math.max(1, Math.min(span.end - span.start, shown.length - indent));
  return [`${String(line).padStart(5)} | ${shown}`.trimEnd(), `      | ${' '.repeat(indent)}${'^'.repeat(marks)}`];
}
