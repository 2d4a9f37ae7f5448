/** The numbers that a listing puts in front of its lines. A language may number some lines, but none numbers all. */
import type { Conventions } from './conventions.ts';
import { isTitle } from './headings.ts';
import type { Line } from './lines.ts';

const FEWEST = 3;
/** Lines without numbers at the top of a page. */
const LONGEST_TITLE = 3;

interface Numbered {
  readonly line: Line;
  readonly value: number;
  /** By a colon, a bar or leading zeros, as no statement's number is. */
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

export function listingOf(lines: readonly Line[], { isData, opening }: Conventions): Listing | undefined {
  if (opening === false) return undefined;
  const all = lines.map(numberOf);
  const numbered = all.filter((one) => one !== undefined);
  const [first] = numbered;
  if (!first || numbered.length < FEWEST || opening?.test(first.line.text.slice(first.end)) === false) return undefined;
  const titles = lines.filter((_, at) => !all[at]);
  if (titles.length && (isData || !numbered.every(({ isMarked }) => isMarked) || !areTitles(lines, all)))
    return undefined;

  // SOS starts again on each page.
  const steps = numbered.map(({ line, value }, at) =>
    at === 0 || (value <= first.value && (line.isAfterFeed || line.number > numbered[at - 1]!.line.number + 1))
      ? undefined
      : value - numbered[at - 1]!.value,
  );
  const count = (test: (step: number) => boolean): number =>
    steps.filter((step) => step !== undefined && test(step)).length;
  if (count((step) => step <= 0) > 0.1 * steps.length + 2 * +first.isMarked || !count((step) => step > 0))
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
  const others = lines.filter((line) => !numberOf(line)?.isMarked);
  return opening !== false && others.length < 0.2 * lines.length ? others[0] : undefined;
}

function numberOf(line: Line): Numbered | undefined {
  const found = /^([ \t]{0,16}(\d{1,9})(?:( ?:(?!=)| {0,2}\|)|[.)]?(?=[ \t]|$)))[ \t]*/.exec(line.text);
  if (!found) return undefined;
  const [{ length: indent }, { length: end }, digits] = [found[0], found[1]!, found[2]!];
  return { line, value: Number(digits), isMarked: !!found[3] || /^0\d{3}/.test(digits), end, indent };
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
