import type { Rows } from '@decksmith/ir';
import type { CsvReader } from '@decksmith/source';

/** The width of a column's input; or that its values do not count; or that it may have none. */
export type ColumnUse = number | 'ignored' | 'empty';

const [ZERO, RETURN, NEWLINE] = [48, 13, 10];

/**
 * Reads lines that are only decimal numbers below 2^53 which fit their inputs, as most lines of a long stimulus are.
 * For any other line the function returns false and leaves the reader where it was.
 */
export function plainRowReader(
  text: string,
  columns: readonly ColumnUse[],
  /** For a column whose input has fewer values than its bits could hold: how many. */
  counts: readonly (number | undefined)[],
  /** Whether a column's values may have zeros in front without a closer look. It changes as rows are read. */
  mayPad: readonly boolean[],
): (reader: CsvReader, into: Rows, row: number) => boolean {
  const bounds = Float64Array.from(columns, (use, column) =>
    use === 'empty' ? 0 : (counts[column] ?? 2 ** Math.min(53, use === 'ignored' ? 53 : use)),
  );
  const widths = Int32Array.from(columns, (use) => (typeof use === 'number' ? use : 0));
  return (reader, { words, stride }, row) => {
    const separator = reader.separator.charCodeAt(0);
    let at = reader.at;
    let to = row * stride;
    let letter = separator;
    for (let column = 0; column < bounds.length; column++) {
      if (letter !== separator) return false;
      const start = at;
      let value = 0;
      for (; at < text.length && (letter = text.charCodeAt(at) - ZERO) >>> 0 < 10; at++) value = 10 * value + letter;
      if (at === start || at - start > 16 || at === text.length || value >= bounds[column]!) return false;
      if (value > 9 && text.charCodeAt(start) === ZERO && !mayPad[column]) return false;
      letter = text.charCodeAt(at++);
      if (!widths[column]) continue;
      words[to++] = value;
      words[to++] = value / 2 ** 32;
      for (let rest = widths[column]! - 64; rest > 0; rest -= 64, to += 2) words[to] = words[to + 1] = 0;
    }
    if (letter !== NEWLINE && letter !== RETURN) return false;
    reader.at = letter === RETURN && text.charCodeAt(at) === NEWLINE ? at + 1 : at;
    return true;
  };
}
