/** A line that is not blank. */
export interface Line {
  /** Its offset, after any form feed. */
  readonly start: number;
  /** Without blanks at its end. */
  readonly text: string;
  /** Where its line ending is, and where the next line starts. */
  readonly end: number;
  readonly next: number;
  /** Counted from 1, with the blank lines. */
  readonly number: number;
  /** Whether a form feed stands between it and the line before. */
  readonly isAfterFeed: boolean;
}

export function linesOf(text: string): Line[] {
  const lines: Line[] = [];
  let [number, isAfterFeed] = [0, false];
  for (const { 0: whole, 1: feeds, 2: body, index } of text.matchAll(/(\f*)([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    const [start, trimmed] = [index + feeds!.length, body!.trimEnd()];
    number++;
    isAfterFeed ||= feeds !== '';
    if (trimmed)
      lines.push({ start, text: trimmed, end: start + body!.length, next: index + whole.length, number, isAfterFeed });
    isAfterFeed = (isAfterFeed && !trimmed) || body!.includes('\f', trimmed.length);
  }
  return lines;
}
