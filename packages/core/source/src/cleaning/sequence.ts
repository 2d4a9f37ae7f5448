/** Sequence numbers in columns 73 to 80 of cards: digits, or a deck's name and digits. */
import type { Conventions } from './conventions.ts';

const [TEXT_COLUMNS, CARD_COLUMNS, TAB] = [72, 80, 8];
/** Blanks before a field. Rows of data may be aligned, but not so loosely. */
const [GAP, GAP_IN_DATA] = [2, 12];

interface Field {
  /** In its line. */
  readonly start: number;
  readonly name: string;
  readonly value: number;
  readonly width: number;
}

export interface Sequence {
  /** Where the field of each card starts, if it has one. */
  readonly starts: readonly (number | undefined)[];
  /** The first card whose number is not above the one before. */
  readonly stray: number | undefined;
}

/** @param isShifted A margin was taken off, and with it any blank columns that all the cards start with. */
export function sequenceOf(
  cards: readonly string[],
  { isData }: Conventions,
  isShifted: boolean,
): Sequence | undefined {
  const longest = cards.reduce((most, { length }) => Math.max(most, length), 0);
  const shift = isShifted && longest > TEXT_COLUMNS - TAB ? Math.max(0, CARD_COLUMNS - longest) : 0;
  const found = cards.map((card) => fieldAt(card, offsetPastTabs(card)) ?? fieldAt(card, TEXT_COLUMNS - shift));
  if (cards.length === 1) return loneSequenceOf(cards[0]!, found[0]);
  const fields = withoutLoners(found);
  const numbered = [...fields.keys()].filter((at) => fields[at]);
  if (numbered.length < 2 || 2 * numbered.length <= cards.length) return undefined;

  const gaps = numbered.map((at) => gapBefore(cards[at]!, fields[at]!.start));
  if (2 * gaps.filter((gap) => gap >= GAP).length < gaps.length && !(isData && gaps[0]! >= GAP_IN_DATA))
    return undefined;
  const strays = numbered.filter((at, index) => {
    const before = fields[numbered[index - 1] ?? -1];
    return before?.name === fields[at]!.name && before.value >= fields[at]!.value;
  });
  if (strays.length > (numbered.length - 1) / 4) return undefined;
  addShifted(fields, numbered, cards);
  if (isData && !(fields[0] && gaps.some((gap) => gap >= GAP_IN_DATA))) return undefined;
  return { starts: fields.map((field) => field?.start), stray: strays[0] };
}

/** With no other card to go by, the field must be full and stand well apart. */
function loneSequenceOf(card: string, field: Field | undefined): Sequence | undefined {
  const isPlain = field?.width === CARD_COLUMNS - TEXT_COLUMNS && gapBefore(card, field.start) >= GAP_IN_DATA;
  return isPlain ? { starts: [field.start], stray: undefined } : undefined;
}

function fieldAt(card: string, start: number): Field | undefined {
  const width = card.length - start;
  const found =
    start >= 0 && width > 0 && width <= CARD_COLUMNS - TEXT_COLUMNS && /^([\w $#@./-]*?)(\d+)$/.exec(card.slice(start));
  return found ? { start, name: found[1]!.trim(), value: Number(found[2]), width } : undefined;
}

/** Where column 73 is, if tabs stand for blanks. */
function offsetPastTabs(card: string): number {
  if (!card.includes('\t')) return -1;
  let [at, column] = [0, 0];
  for (; at < card.length && column < TEXT_COLUMNS; at++) column += card[at] === '\t' ? TAB - (column % TAB) : 1;
  return at;
}

/** A long line of real text may end in digits, but its end is not like that of a card beside it. */
function withoutLoners(fields: readonly (Field | undefined)[]): (Field | undefined)[] {
  const counts = new Map<string, number>();
  const shapeOf = ({ name, width }: Field): string => `${width} ${name}`;
  for (const field of fields) if (field) counts.set(shapeOf(field), (counts.get(shapeOf(field)) ?? 0) + 1);
  return fields.map((field) => (field && counts.get(shapeOf(field))! > 1 ? field : undefined));
}

function gapBefore(card: string, start: number): number {
  const blanks = card.slice(card.slice(0, start).trimEnd().length, start);
  return blanks.replaceAll('\t', ' '.repeat(TAB)).length;
}

/** A ligature, or a sign of several bytes, moves a card's field. It is then known by its place in the sequence. */
function addShifted(fields: (Field | undefined)[], numbered: readonly number[], cards: readonly string[]): void {
  let next = 0;
  cards.forEach((card, at) => {
    if (fields[at]) return void next++;
    const [before, after] = [fields[numbered[next - 1] ?? -1], fields[numbered[next] ?? -1]];
    const { name, width } = (before ?? after)!;
    const field = fieldAt(card, card.length - width);
    if (field?.name !== name || Math.abs(field.start - TEXT_COLUMNS) > 2 * TAB || gapBefore(card, field.start) < GAP)
      return;
    if (field.value > (before?.value ?? -1) && field.value < (after?.value ?? Infinity)) fields[at] = field;
  });
}
