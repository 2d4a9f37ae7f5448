/** Finds the row of a stimulus that names the inputs. */
import type { Directory } from '@decksmith/ir';
import { bareCell, cellNumber, type CellRadix, type CsvCell, CsvReader, type SourceFile } from '@decksmith/source';

export interface Heading extends CsvCell {
  /** What `(hex)` or the like after the name says. */
  readonly radix: CellRadix | undefined;
}

/** Rows of titles and remarks that may stand above the header. */
const MOST_TITLES = 10;
const RADIXES: Readonly<Record<string, CellRadix>> = { bin: 2, oct: 8, dec: 10, hex: 16 };

function headingOf({ text, span }: CsvCell): Heading {
  const mark = /\((bin(?:ary)?|oct(?:al)?|dec(?:imal)?|hex(?:adecimal)?)\)$/i.exec(text);
  const radix = mark ? RADIXES[mark[1]!.slice(0, 3).toLowerCase()] : undefined;
  return { text: bareCell(text.slice(0, mark?.index)), span, radix };
}

/**
 * The header is the first row whose cells all name something in the design, and no row of numbers comes before it.
 * Failing that it is the row that comes nearest, so that its other names are reported.
 * @returns With it, a reader that stands at the next row.
 */
export function findHeader(
  file: SourceFile,
  directory: Directory,
): { header: Heading[]; lines: CsvReader } | undefined {
  const lines = new CsvReader(file);
  let best: { header: Heading[]; known: number; names: number; at: number } | undefined;
  for (let titles = 0; titles <= MOST_TITLES; titles++) {
    const header = lines.next()?.map(headingOf);
    if (!header) break;
    const names = header.map(({ text }) => text).filter(Boolean);
    const known = names.filter((name) => name.toLowerCase() === 'clk' || !('problem' in directory.select(name))).length;
    if (known === names.length) return { header, lines };
    const isData = names.every((name) => typeof cellNumber(name) === 'bigint');
    if (!best || (!isData && (known - best.known || names.length - best.names) > 0))
      best = { header, known, names: names.length, at: lines.at };
    if (isData) break;
  }
  return best && { header: best.header, lines: Object.assign(lines, { at: best.at }) };
}
