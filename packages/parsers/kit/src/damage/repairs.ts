/**
 * The one-sign repairs that might cure an error, the likeliest first. A repair's doubt grows with its distance from the
 * error and with the unlikeness of the two signs, and shrinks where it makes something unusual in this deck usual.
 */
import { type Diagnostic, LIKENESS, lookalikesOf, once, slipsBetween } from '@decksmith/source';
import { isWordSign, type Page, type Word } from './page.ts';
import { terminators } from './terminators.ts';

/** Puts `text` in place of a stretch, which is whole words or signs. It is empty where a terminator is missing. */
export interface Repair {
  readonly start: number;
  readonly end: number;
  readonly text: string;
  readonly doubt: number;
}

/** A stretch to look at, and the doubt of looking there. */
interface Area {
  readonly start: number;
  readonly end: number;
  readonly doubt: number;
}

const BRACKETS = '()[]{}';
const LONGEST_ARROW = 4;
const ARROW = /^(?:[<>=:~_←→-]|;(?==))(?: ?[<>=:~_←→-])*$/;

export function repairFinder(page: Page): (error: Diagnostic) => Repair[] {
  const anywhere = once(() => rareWords(page));
  return (error) => {
    const areas = areasOf(error, page);
    const expected = new Set(/^expected (.*), but found/.exec(error.message)?.[1]!.split(/,? /));
    const near = areas.flatMap((area) =>
      [lookalikes, arrows, specks, nearMisses].flatMap((find) => [...find(area, page)]),
    );
    const all = [
      ...near.map((repair) => (expected.has(repair.text) ? { ...repair, doubt: repair.doubt - 1 } : repair)),
      ...[areas[0]!, ...subjectOf(error, page)].flatMap((area) => namesakes(area, page)),
      ...subjectOf(error, page).flatMap((area) => nearMisses(area, page)),
      ...anywhere(),
      ...terminators(error, page),
    ].sort((a, b) => a.doubt - b.doubt);
    const seen = new Set<string>();
    return all.filter(
      ({ start, end, text }) =>
        !breaksTag(start, end, page) && seen.size < seen.add(`${start} ${end} ${page.keyOf(text)}`).size,
    );
  };
}

/** Without a bracket a tag is mere text, whose errors go unseen. */
function breaksTag(start: number, end: number, page: Page): boolean {
  const from = Math.max(0, start - 16);
  return [...page.text.slice(from, end + 16).matchAll(/<\w+>/g)].some(({ 0: tag, index }) =>
    [from + index, from + index + tag.length - 1].some((bracket) => start <= bracket && bracket < end),
  );
}

/** The first is the error's own. */
function areasOf({ span, related = [] }: Diagnostic, page: Page): Area[] {
  const line = page.lineAt(span.start);
  const own = { start: span.start, end: Math.min(Math.max(span.end, span.start + 1), line.end) };
  const last = page.endBefore(span.start);
  const others = related.filter((label) => label.span.file === span.file).slice(0, 2);
  return [
    { ...own, doubt: 0 },
    { ...page.around(Math.max(0, last - 1), last), doubt: 0.5 },
    { ...page.around(own.end, Math.min(own.end + 2, line.end)), doubt: 0.75 },
    { ...line, doubt: 1.5 },
    { ...page.lineAt(page.endBefore(line.start)), doubt: 2.5 },
    ...others.flatMap(({ span: { start } }) => [
      { ...page.around(start, start + 1), doubt: 0.5 },
      { ...page.lineAt(start), doubt: 2 },
    ]),
  ];
}

/** The name that a message starts with. It stands elsewhere than the error if it was passed to a module. */
function subjectOf({ message, related }: Diagnostic, page: Page): Area[] {
  const [word] = (related && page.words.get(/^\w*/.exec(message)![0])) ?? [];
  return word ? [{ start: word.start, end: word.end, doubt: 0 }] : [];
}

const isNumber = (word: string): boolean => /^\d+$/.test(word);

/** How little it is to be believed that one word is damage, and the other what was meant. */
function doubtOfWord(found: string, meant: string, page: Page): number {
  const isSound = page.isKeyword(found) || page.uses(found) > 1;
  const isKnown = page.isKeyword(meant) || page.uses(meant) > 0 || /^\d+(?:[A-Z]\d+)?$/.test(meant);
  const odder = Math.sign(page.oddnessOf(meant) - page.oddnessOf(found));
  return (
    (isSound || (isNumber(found) && found.length < 3) ? 2 : 0) +
    (isKnown ? -1 : 1) +
    (odder > 0 && !isKnown ? 1.5 : odder / 2)
  );
}

/** The places of the brackets that have no mate in the line of a place. */
function unmatchedAt(place: number, page: Page): number[] {
  const { start, end } = page.lineAt(place);
  const open: number[] = [];
  for (let at = start; at < end; at++) {
    const index = BRACKETS.indexOf(page.text[at]!);
    if (index % 2 === 1 && page.text[open.at(-1) ?? -1] === BRACKETS[index - 1]) open.pop();
    else if (index >= 0) open.push(at);
  }
  return open;
}

function* lookalikes({ start, end, doubt }: Area, page: Page): Generator<Repair> {
  const unmatched = unmatchedAt(start, page);
  const mates = unmatched.map((at) => BRACKETS[BRACKETS.indexOf(page.text[at]!) ^ 1]);
  for (let at = start; at < end; at++) {
    const found = page.text[at]!;
    for (const [sign, likeness] of lookalikesOf(found)) {
      const base = doubt + (likeness === LIKENESS.twin ? 1 : 2.25);
      const usual = page.usesBetween(at, found) > 1 ? 1 : 0;
      if (isWordSign(sign)) {
        const word = page.around(at, at + 1);
        const text = page.text.slice(word.start, at) + sign + page.text.slice(at + 1, word.end);
        if (page.keyOf(text) === page.keyOf(word.text)) continue;
        const more = doubtOfWord(word.text, text, page) + (isWordSign(found) ? 0 : 2 * usual - 1);
        yield { start: word.start, end: word.end, text, doubt: base + more };
      } else {
        const isForeign = !page.has(sign) && !page.spelling.terminators.includes(sign);
        const evens = mates.includes(sign) || (unmatched.includes(at) && BRACKETS.includes(sign));
        const more = evens ? -2 : page.usesBetween(at, sign) > 0 ? -1 : isForeign ? 2.5 : 0.5;
        yield { start: at, end: at + 1, text: sign, doubt: base + usual + more };
      }
    }
  }
}

/** A damaged keyword or tag can show far from where it stands. */
function rareWords(page: Page): Repair[] {
  return [...page.words].flatMap(([found, [word]]) => {
    if (page.uses(found) > 1 || page.isKeyword(found) || isNumber(found) || found.length < 2) return [];
    const twins = [...found].flatMap((own, at) =>
      [...lookalikesOf(own)].flatMap(([sign, likeness]) => {
        const text = found.slice(0, at) + sign + found.slice(at + 1);
        const isKnown = page.keyOf(text) !== page.keyOf(found) && (page.isKeyword(text) || page.uses(text) > 0);
        return likeness === LIKENESS.twin && isKnown
          ? { ...word!, text, doubt: page.isKeyword(text) ? 0.75 : 1.75 }
          : [];
      }),
    );
    const keywords = page.keywordsLike(found).flatMap((text) => {
      const slips = text.length > 2 ? nearness(found, text, page) : undefined;
      return slips === undefined ? [] : { ...word!, text, doubt: 2 + slips };
    });
    return [...twins, ...keywords];
  });
}

function wordsIn({ start, end }: Area, page: Page): Word[] {
  const whole = page.around(start, end);
  return Array.from(whole.text.matchAll(/\w+/g), ({ 0: text, index }) => ({
    text,
    start: whole.start + index,
    end: whole.start + index + text.length,
  })).filter((word) => word.end > start && word.start < end && !isNumber(word.text));
}

/** The slips between two words, if they are so few that one may be the other. Short words are all near each other. */
function nearness(a: string, b: string, page: Page): number | undefined {
  if (Math.abs(a.length - b.length) > 1 || isNumber(b) || page.keyOf(a) === page.keyOf(b)) return undefined;
  const slips = Math.min(slipsBetween(a, b), slipsBetween(page.keyOf(a), page.keyOf(b)));
  const length = Math.max(a.length, b.length);
  const isNear = slips < 1 ? length > 1 : slips <= 1 && (length > 2 || (length > 1 && page.isKeyword(b)));
  return isNear ? slips : undefined;
}

/** A word that the deck has once becomes one that it has elsewhere, or a keyword. */
function nearMisses(area: Area, page: Page): Repair[] {
  const rare = wordsIn(area, page).filter(({ text }) => !page.isKeyword(text) && page.uses(text) <= 1);
  return rare.slice(0, 12).flatMap((word) =>
    [...page.words.keys(), ...page.keywordsLike(word.text)].flatMap((text) => {
      const slips = nearness(word.text, text, page);
      if (slips === undefined) return [];
      const usual = page.isKeyword(text) ? 0.5 : Math.min(page.uses(text), 4) / 16;
      return { ...word, text, doubt: area.doubt + 1.25 + slips - usual };
    }),
  );
}

/** The word in error is sound, and its declaration has the damage. */
function namesakes(area: Area, page: Page): Repair[] {
  return wordsIn(area, page)
    .slice(0, 4)
    .flatMap(({ text }) =>
      [...page.words].flatMap(([found, [word, again]]) => {
        const slips = again || page.isKeyword(found) ? undefined : nearness(text, found, page);
        if (slips === undefined) return [];
        const odder = Math.sign(page.oddnessOf(text) - page.oddnessOf(found));
        // Signs are more often lost than gained.
        const lost = Math.sign(found.length - text.length) / 2;
        return { ...word!, text, doubt: (page.uses(text) > 1 ? 0 : 1.3) + slips + odder * 1.5 + lost };
      }),
    );
}

const pointsLeft = (arrow: string): boolean => /^[<←:_]/.test(arrow);
const pointsRight = (arrow: string): boolean => /[>→]$/.test(arrow);

function* arrows({ start, end, doubt }: Area, page: Page): Generator<Repair> {
  const own = page.spelling.arrows;
  for (let first = Math.max(0, start - LONGEST_ARROW + 1); first < end; first++)
    for (let last = Math.max(first, start) + 1; last <= first + LONGEST_ARROW; last++) {
      const found = page.text.slice(first, last);
      if (last > page.text.length || !ARROW.test(found)) continue;
      // An arrow may touch another sign, as in `S1:->S2`, but more often it does not.
      const cuts = [page.text[first - 1], page.text[last]].filter((sign) => ARROW.test(sign ?? '')).length;
      for (const text of own) {
        const isAlike = (pointsLeft(found) && pointsLeft(text)) || (pointsRight(found) && pointsRight(text));
        const slips = slipsBetween(found, text);
        if (
          slips === 0 ||
          (slips >= (text.length === 1 ? 1 : 1.25) &&
            !isAlike &&
            found !== '=' &&
            (text !== '=' || found.length === 1 || !pointsLeft(found)))
        )
          continue;
        if (found.includes(' ') && found.replace(' ', '') !== text && (slips > 1 || !isAlike)) continue;
        const more = cuts + (own.includes(found) ? 1 : 0) + (isAlike ? 0 : 1) + (page.has(text) ? 0 : 0.5);
        yield { start: first, end: last, text, doubt: doubt + Math.min(slips, 2) / 2 + more };
      }
    }
}

/** Dirt that was read as a small sign, and a gap that was read into a word. */
function* specks({ start, end, doubt }: Area, page: Page): Generator<Repair> {
  for (let at = start; at < end; at++) {
    if (!/[.,'`· ]/.test(page.text[at]!)) continue;
    const word = page.around(at, at + 1);
    const [left, right] = [page.text.slice(word.start, at), page.text.slice(at + 1, word.end)];
    const text = left + right;
    if (left && right && !isNumber(text) && (page.isKeyword(text) || page.uses(text) > 0))
      yield { ...word, text, doubt: doubt + 0.5 };
    else if (page.text[at] !== ' ' && !(left && right)) yield { start: at, end: at + 1, text: '', doubt: doubt + 3.5 };
  }
}
