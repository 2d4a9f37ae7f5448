import type { SourceFile, Span } from '@decksmith/source';

export interface Job {
  readonly description: Span;
  /** What follows a `$DDLSIM` card. */
  readonly commands: Span | undefined;
}

/** Divides a file at its control cards: `$DDLTRN`, `$DDLSIM` and `$EOJ`, each first on a line. */
export function splitJob(file: SourceFile): Job {
  const card = (name: string): RegExpExecArray | null =>
    new RegExp(`^[ \\t]*\\$${name}\\b[^<\\r\\n]*`, 'im').exec(file.text);
  const end = card('EOJ')?.index ?? file.text.length;
  const simulate = card('DDLSIM');
  if (!simulate || simulate.index > end) return { description: file.span(0, end), commands: undefined };
  return { description: file.span(0, simulate.index), commands: file.span(simulate.index + simulate[0].length, end) };
}
