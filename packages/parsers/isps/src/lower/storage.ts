/**
 * Rows of words that lie in registers and memories. An overlay is a row that is made from others, so that an access
 * through any chain of overlays comes down to one address computation.
 */
import { add, bitLength, concat, constant, type Expr, type FacilityId, slice, subtract } from '@decksmith/ir';
import { division, type Keep, product, resized } from '@decksmith/parser-kit';
import { fail, limits, type Span } from '@decksmith/source';
import { folded } from './fold.ts';
import { type Case, choose, type Place, slicePlace } from './places.ts';

/** `scale * value + offset`, which counts words from the left and lies within the row. */
export interface Position {
  readonly value?: Expr;
  readonly scale: number;
  readonly offset: number;
}

export interface Storage {
  readonly count: number;
  readonly width: number;
  readonly word: (position: Position, keep: Keep) => Place;
  /** The most pieces that a word has, with all the choices, and `LAYER` for each row below it. */
  readonly cost: number;
  /** It is a whole memory under the memory's own numbers. */
  readonly memory?: FacilityId;
  /** For a REF parameter: the same number means the same bits. */
  readonly identity?: number;
  /** Each word lies in one memory as the one before it does, this many addresses further. */
  readonly stride?: number | undefined;
}

/** It bounds how deeply an access recurs. */
const LAYER = 4;

const at = (offset: number): Position => ({ scale: 0, offset });

/** For a constant position, which keeps nothing. */
export const wordAt = (storage: Storage, offset: number): Place => storage.word(at(offset), (value) => value);

const stepped = (position: Position, scale: number, offset: number): Position => ({
  ...position,
  scale: position.scale * scale,
  offset: position.offset * scale + offset,
});

function computed({ value, scale, offset }: Position, count: number, keep: Keep): Expr {
  const width = bitLength(count - 1);
  const start = constant(BigInt.asUintN(width, BigInt(offset)), width);
  if (!value) return start;
  const size = Math.abs(scale);
  const places = bitLength(size) - 1;
  const scaled =
    size === 2 ** places
      ? resized(places ? concat([value, constant(0n, places)]) : value, width)
      : product(value, constant(BigInt(size), places + 1), width, keep);
  return folded(scale < 0 ? subtract(start, scaled) : start.value ? add(scaled, start) : scaled);
}

export const single = (place: Place, width: number, cost = place.length): Storage => ({
  count: 1,
  width,
  word: () => place,
  cost,
});

/** @param isDescending Its leftmost word has the highest address. */
export function wholeMemory(memory: FacilityId, count: number, width: number, isDescending: boolean): Storage {
  const word: Storage['word'] = (position, keep) => {
    const address = computed(isDescending ? stepped(position, -1, count - 1) : position, count, keep);
    return [{ op: 'read', memory, address, low: 0, width, wordWidth: width }];
  };
  return { count, width, word, cost: 1, memory, stride: isDescending ? -1 : 1 };
}

/** Some bits of the words from one position to another. */
export function part(
  whole: Storage,
  from: number,
  to: number,
  { low, width }: { low: number; width: number },
): Storage {
  if (from === to) return single(slicePlace(wordAt(whole, from), low, width), width);
  const step = to < from ? -1 : 1;
  return {
    count: Math.abs(to - from) + 1,
    width,
    word: (position, keep) => slicePlace(whole.word(stepped(position, step, from), keep), low, width),
    cost: whole.cost + LAYER,
    stride: whole.stride && whole.stride * step,
  };
}

export const sizeOf = ({ count, width }: Pick<Storage, 'count' | 'width'>): number => count * width;

/** The bits of some rows, one after another, as words of a width that divides their number. */
export function regrouped(rows: readonly Storage[], width: number, span: Span): Storage {
  const count = rows.reduce((sum, row) => sum + sizeOf(row), 0) / width;
  const isAligned = rows.every((row) => sizeOf(row) % width === 0);
  const result =
    count === 1
      ? single(
          rows.flatMap((row) => bitsOf(row, 0, sizeOf(row))),
          width,
        )
      : rows.length > 1 && isAligned
        ? joined(
            rows.map((row) => regrouped([row], width, span)),
            count,
          )
        : ((isAligned ? evenly(rows[0]!, count, width) : undefined) ?? wordByWord(rows, count, width));
  if (result.cost <= limits.width) return result;
  fail('limit', span, `one word of this overlay can lie in too many places, or below too many overlays`, {
    hint: 'let each word be a whole number of the words below it, or a half, a third and so on of one',
  });
}

/** Bits of a row, counted from its left end. */
function bitsOf(row: Storage, from: number, to: number): Place {
  const pieces: Place[] = [];
  for (let word = Math.floor(from / row.width); word * row.width < to; word++) {
    const [left, right] = [Math.max(from - word * row.width, 0), Math.min(to - word * row.width, row.width)];
    pieces.push(slicePlace(wordAt(row, word), row.width - right, right - left));
  }
  return pieces.flat();
}

/** Where a word is several of those below it, or several make one of those. */
function evenly(row: Storage, count: number, width: number): Storage | undefined {
  if (width % row.width === 0) {
    const words = width / row.width;
    const word: Storage['word'] = (position, keep) =>
      Array.from({ length: words }, (_, index) => row.word(stepped(position, words, index), keep)).flat();
    return { count, width, word, cost: row.cost * words + LAYER, stride: row.stride && row.stride * words };
  }
  const lanes = row.width / width;
  if (!Number.isInteger(lanes) || row.count === 1) return undefined;
  const word: Storage['word'] = (position, keep) => {
    if (!position.value) return bitsOf(row, position.offset * width, (position.offset + 1) * width);
    const divisor = constant(BigInt(lanes), bitLength(lanes));
    const { quotient, remainder } = division(computed(position, count, keep), divisor, keep);
    const whole = row.word({ value: keep(quotient), scale: 1, offset: 0 }, keep);
    const lane = (from: number): Case => ({
      from,
      to: from,
      place: slicePlace(whole, (lanes - 1 - from) * width, width),
    });
    return choose(
      keep(slice(remainder, 0, bitLength(lanes - 1))),
      width,
      Array.from({ length: lanes }, (_, from) => lane(from)),
    );
  };
  return { count, width, word, cost: row.cost * lanes };
}

function joined(rows: readonly Storage[], count: number): Storage {
  const { width } = rows[0]!;
  let next = 0;
  const stretches = rows.map((row) => ({ row, from: next, to: (next += row.count) - 1 }));
  const word: Storage['word'] = (position, keep) => {
    if (!position.value) {
      const { row, from } = stretches.find(({ to }) => position.offset <= to)!;
      return wordAt(row, position.offset - from);
    }
    const value = keep(computed(position, count, keep));
    const cases = stretches.map(({ row, from, to }) => ({
      from,
      to,
      place: row.word({ value, scale: 1, offset: -from }, keep),
    }));
    return choose(value, width, cases);
  };
  return { count, width, word, cost: rows.reduce((sum, { cost }) => sum + cost, LAYER) };
}

function wordByWord(rows: readonly Storage[], count: number, width: number): Storage {
  const placeOf = (index: number): Place => {
    let start = 0;
    return rows.flatMap((row) => {
      const from = index * width - start;
      start += sizeOf(row);
      return from + width > 0 && from < sizeOf(row)
        ? bitsOf(row, Math.max(from, 0), Math.min(from + width, sizeOf(row)))
        : [];
    });
  };
  const word: Storage['word'] = (position, keep) => {
    if (!position.value) return placeOf(position.offset);
    const cases = Array.from({ length: count }, (_, from) => ({ from, to: from, place: placeOf(from) }));
    return choose(keep(computed(position, count, keep)), width, cases);
  };
  return { count, width, word, cost: rows.reduce((sum, row) => sum + row.cost * row.count, LAYER) };
}
