import { slipsBetween } from './confusable.ts';

/** Makes users' text safe for one line of a terminal or a comment, keeping its length. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (character) => (/\s/.test(character) ? ' ' : '\ufffd'));
}

export function plural(count: number, noun: string, nouns = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : nouns}`;
}

/** `A, B and C`, cut short when the list is long. */
export function listOf(items: readonly string[], conjunction = 'and'): string {
  const shown = items.length > 12 ? [...items.slice(0, 10), `${items.length - 10} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1)!}`;
}

/** Lines with the cells aligned to the left. */
export function columns(rows: readonly (readonly string[])[], indent = ''): string[] {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, index) => (widths[index] = Math.max(widths[index] ?? 0, cell.length)));
  return rows.map((row) => (indent + row.map((cell, index) => cell.padEnd(widths[index]!)).join('  ')).trimEnd());
}

/** A hint that names the candidate nearest to a misspelt or damaged name, if one is near. */
export function didYouMean(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > 64) return undefined;
  const most = Math.min(2, Math.floor(name.length / 2));
  let [best, least] = [undefined as string | undefined, Infinity];
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - name.length) > most) continue;
    const slips = slipsBetween(name, candidate);
    if (slips <= most && slips < least) [best, least] = [candidate, slips];
  }
  return best && `did you mean ${best}?`;
}
