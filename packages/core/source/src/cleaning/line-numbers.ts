/** The numbers that a listing puts in front of its lines. A language may number some lines, but none numbers all. */
import type { Conventions } from './conventions.ts';
import { isTitle } from './headings.ts';
import type { Line } from './lines.ts';

/** Lines in a listing, unless all of them have marked numbers. */
const FEWEST = 3;
/** Lines without numbers at the top of a page. */
const LONGEST_TITLE = 3;

/** The ways to write a number. A listing keeps to one, since its text may start with a colon or a bar too. */
const STYLES = [
  /^([ \t]{0,16}(\d{1,9})( ?:(?!=)))[ \t]*/,
  /^([ \t]{0,16}(\d{1,9})( {0,2}\|))[ \t]*/,
  /^([ \t]{0,16}(\d{1,9})[.)]?(?![^ \t]))[ \t]*/,
];

interface Numbered {
  readonly line: Line;
  readonly value: number;
  /** By a colon, a bar or its many digits, as no statement's number is. */
  readonly isMarked: boolean;
  /** The columns up to the end of the number and its sign, and up to the text. */
  readonly end: number;
  readonly indent: number;
}

export interface Listing {
  /** How many characters to take off each line. */
  readonly margins: ReadonlyMap<Line, number>;
  readonly titles: readonly Line[];
  /** The first line whose number does not follow from the one before. */
  readonly stray: Line | undefined;
}

export function listingOf(lines: readonly Line[], conventions: Conventions): Listing | undefined {
  if (conventions.opening === false) return undefined;
  for (const style of STYLES) {
    const all = lines.map((line) => numberOf(line, style));
    const listing = listingWith(all, lines, conventions);
    if (listing) return listing;
  }
  return undefined;
}

function listingWith(
  all: readonly (Numbered | undefined)[],
  lines: readonly Line[],
  { isData, opening }: Conventions,
): Listing | undefined {
  const numbered = all.filter((one) => one !== undefined);
  const [first] = numbered;
  if (!first || (opening && !opening.test(first.line.text.slice(first.end)))) return undefined;
  const titles = lines.filter((_, at) => !all[at]);
  const [areMarked, isShort] = [numbered.every(({ isMarked }) => isMarked), numbered.length < FEWEST];
  if (isShort && !areMarked) return undefined;
  if (titles.length && (isData || isShort || !areMarked || !areTitles(lines, all))) return undefined;

  // SOS starts again on each page.
  const steps = numbered.map(({ line, value }, at) =>
    at === 0 || (value <= first.value && (line.isAfterFeed || line.number > numbered[at - 1]!.line.number + 1))
      ? undefined
      : value - numbered[at - 1]!.value,
  );
  const count = (test: (step: number) => boolean): number =>
    steps.filter((step) => step !== undefined && test(step)).length;
  if (
    count((step) => step <= 0) > 0.1 * steps.length + 2 * +first.isMarked ||
    (steps.length > 1 && !count((step) => step > 0))
  )
    return undefined;
  const isDense = count((step) => step === 1) > 0.9 * steps.length;
  const stray = numbered.find(({ line }, at) => {
    const step = steps[at];
    return step !== undefined && (step <= 0 || (isDense && step > line.number - numbered[at - 1]!.line.number));
  });
  return { margins: marginsOf(numbered), titles, stray: stray?.line };
}

/** The first line without a number, where nearly all the others have one. */
export function gapInListing(lines: readonly Line[], { opening }: Conventions): Line | undefined {
  const others = lines.filter((line) => !STYLES.some((style) => numberOf(line, style)?.isMarked));
  return opening !== false && others.length < 0.2 * lines.length ? others[0] : undefined;
}

function numberOf(line: Line, style: RegExp): Numbered | undefined {
  const found = style.exec(line.text);
  if (!found) return undefined;
  const [{ length: indent }, { length: end }, digits] = [found[0], found[1]!, found[2]!];
  return { line, value: Number(digits), isMarked: !!found[3] || /^(?:0\d{3}|\d{5})/.test(digits), end, indent };
}

function areTitles(lines: readonly Line[], numbers: readonly (Numbered | undefined)[]): boolean {
  let room = LONGEST_TITLE;
  return lines.every((line, at) => {
    // A heading that was taken out leaves a gap in the count of lines.
    if (line.isAfterFeed || (room <= 0 && line.number > (lines[at - 1]?.number ?? 0) + 1)) room = LONGEST_TITLE;
    room = numbers[at] ? 0 : room - 1;
    return numbers[at] !== undefined || (room >= 0 && isTitle(line.text));
  });
}

/** The margin ends at a tab, or else where the leftmost text starts, which so comes to column 1. */
function marginsOf(numbered: readonly Numbered[]): Map<Line, number> {
  const filled = numbered.filter(({ line, end }) => line.text.length > end);
  const least = (some: readonly Numbered[], measure: (one: Numbered) => number): number =>
    some.reduce((low, one) => Math.min(low, measure(one)), Infinity);
  const hasTabs = filled.every(({ line, end }) => line.text[end] === '\t');
  const gap = hasTabs ? 1 : least(filled, ({ end, indent }) => indent - end);
  const column = least(filled, ({ indent }) => indent);
  // Numbers of several lengths may be padded at the right, to one column.
  const widest = -least(filled, ({ end }) => -end);
  const isPadded = !hasTabs && filled.some(({ end, indent }) => end === widest && indent === column);
  return new Map(numbered.map(({ line, end }) => [line, Math.min(line.text.length, isPadded ? column : end + gap)]));
}
