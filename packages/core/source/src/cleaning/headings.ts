/** The headings of a listing's pages: a title, perhaps a date, and `PAGE 3`. */
import type { Conventions } from './conventions.ts';
import type { Line } from './lines.ts';

const LONGEST = 160;
/** Lines between two headings that no form feed marks. */
const SHORTEST_PAGE = 10;

interface Candidate {
  readonly line: Line;
  /** Without its numbers. */
  readonly title: string;
  readonly page: number;
  /** Whether it has a title, and a gap between that and the page number. */
  readonly isSpread: boolean;
}

/** Words, dates and file names, but none of the signs that statements and comments are made of. */
export const isTitle = (text: string): boolean =>
  text.length <= LONGEST && /^\s*[\w-][\p{L}\w\s.,:/'’&–—-]*$/u.test(text.replace(/\([\w .,/-]*\)/g, ''));

export function headingsAmong(lines: readonly Line[], { isData }: Conventions): Set<Line> {
  const candidates = lines.flatMap((line) => candidateOf(line) ?? []);
  const titles = new Set<string>();
  const latest = new Map<string, Candidate>();
  for (const candidate of candidates) {
    const { line, title, page, isSpread } = candidate;
    const before = latest.get(title);
    const isNext = before?.page === page - 1 && line.number - before.line.number >= SHORTEST_PAGE;
    // In a file of pins, `PAGE 3` puts a signal on a pin.
    if ((line.isAfterFeed && (title || !isData)) || (isSpread && (line === lines[0] || isNext))) titles.add(title);
    latest.set(title, candidate);
  }
  const isHeading = ({ line, title, isSpread }: Candidate): boolean =>
    titles.has(title) && (line.isAfterFeed || isSpread || line === lines[0]);
  return new Set(candidates.filter(isHeading).map(({ line }) => line));
}

function candidateOf(line: Line): Candidate | undefined {
  const { text } = line;
  const found = text.length <= LONGEST && /(?<!\S)page:?[ \t]+(\d+)(?:[-.]\d+| of \d+)?(?!\S)/i.exec(text);
  if (!found || !isTitle(text)) return undefined;
  const [before, after] = [text.slice(0, found.index), text.slice(found.index + found[0].length)];
  if (after && !/^(?:\s\s|\t)/.test(after)) return undefined;
  const title = `${before} ${after}`.replace(/[\d\s]+/g, ' ').trim();
  return {
    line,
    title,
    page: Number(found[1]),
    isSpread: title !== '' && (after !== '' || /(?:\s\s|\t)$/.test(before)),
  };
}
