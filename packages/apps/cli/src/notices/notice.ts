/** Diagnostics as plain data, which can cross to another thread or lie in a cache. */
import { type Diagnostic, ownSpan, printable, renderDiagnostic, type Span } from '@decksmith/source';

/** Counted from 1, in UTF-16 units. The end is exclusive. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export interface Notice {
  readonly severity: 'error' | 'warning' | 'note';
  readonly code: string;
  readonly message: string;
  readonly place?: Place | undefined;
  readonly hint?: string | undefined;
  readonly related?: readonly (Place & { readonly message: string })[];
  /** The targets of a build that gave it. */
  readonly targets?: readonly string[];
  /** As a terminal shows it. */
  readonly text: string;
}

/** What goes to standard error: a diagnostic, or other text such as a deck's own listing. */
export type Message = Notice | string;

function placeFrom(span: Span): Place {
  const { file, start, end } = ownSpan(span);
  const last = file.position(Math.max(start, end));
  return { file: file.name, ...file.position(start), endLine: last.line, endColumn: last.column };
}

export function noticeOf(diagnostic: Diagnostic): Notice {
  const { severity, code, message, span, hint, related = [] } = diagnostic;
  return {
    severity,
    code,
    message,
    place: placeFrom(span),
    hint,
    related: related.map((label) => ({ ...placeFrom(label.span), message: label.message })),
    text: renderDiagnostic(diagnostic),
  };
}

/** One that points at no text. */
export function unplaced(notice: Pick<Notice, 'severity' | 'code' | 'message' | 'hint'>): Notice {
  const { severity, message, hint } = notice;
  return { ...notice, text: `decksmith: ${severity}: ${printable(message)}${hintLine(hint)}` };
}

export const usageNotice = (message: string, hint?: string): Notice =>
  unplaced({ severity: 'error', code: 'usage', message, hint });

export function internalNotice(message: string, hint?: string): Notice {
  const text = `decksmith: internal error: ${message}${hintLine(hint)}`;
  return { severity: 'error', code: 'internal-error', message, hint, text };
}

/** From what commander would print, which may have a suggestion in a second line. */
export function commanderNotice(text: string, suggestion?: string): Notice {
  const [message = '', ...rest] = text.replace(/^error: |\n+$/g, '').split('\n');
  const hint = rest.join(' ').replace(/^\s*(?:= )?\(?|\)$/g, '') || suggestion;
  return { ...usageNotice(message, hint), text: `decksmith: ${text.trimEnd()}${hintLine(suggestion)}` };
}

const hintLine = (hint: string | undefined): string => (hint ? `\n      = ${printable(hint)}` : '');

/** The same notice, with other names for the files of its places. */
export function renamed(notice: Notice, nameOf: (file: string) => string): Notice {
  const { place, related = [] } = notice;
  if (!place) return notice;
  const lines = notice.text.split('\n');
  const rename = <One extends Place>(one: One, indent: string): One => {
    const before = `${indent}${printable(one.file)}`;
    const at = lines.findIndex((line) => line.startsWith(`${before}:${one.line}:${one.column}: `));
    if (at >= 0) lines[at] = `${indent}${printable(nameOf(one.file))}${lines[at]!.slice(before.length)}`;
    return { ...one, file: nameOf(one.file) };
  };
  const places = { place: rename(place, ''), related: related.map((one) => rename(one, ' '.repeat(6))) };
  return { ...notice, ...places, text: lines.join('\n') };
}
