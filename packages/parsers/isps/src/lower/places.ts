/** Where the bits of a value lie, once its subscripts are known as expressions. */
import {
  bitLength,
  concat,
  constant,
  type Expr,
  memoryWord,
  mux,
  type Ref,
  reduce,
  slice,
  totalWidth,
} from '@decksmith/ir';
import type { Keep } from '@decksmith/parser-kit';

/** Bits of a memory's word, which has `wordWidth` in all. */
export type Word = Extract<Expr, { op: 'read' }> & { readonly wordWidth: number };

export interface Case {
  readonly from: number;
  readonly to: number;
  readonly place: Place;
}

/** The case whose range holds the subject. Where none does, it reads as 0 and takes no transfer. */
export interface Choice {
  readonly op: 'choice';
  readonly width: number;
  /** It is cheap to use many times. */
  readonly subject: Expr;
  /** In ascending order. */
  readonly cases: readonly Case[];
}

export type Piece = Ref | Word | Choice;

/** Leftmost piece first. */
export type Place = readonly Piece[];

export const nowhere = (width: number): Place => [{ op: 'choice', width, subject: constant(0n, 1), cases: [] }];

/** Leaves out the cases that the subject is too narrow for. */
export function choose(subject: Expr, width: number, all: readonly Case[]): Place {
  const most = 2 ** subject.width - 1;
  const cases = all.filter(({ from }) => from <= most).sort((a, b) => a.from - b.from);
  const [first] = cases;
  if (first?.from === 0 && first.to >= most) return first.place;
  return [{ op: 'choice', width, subject, cases: cases.map((one) => ({ ...one, to: Math.min(one.to, most) })) }];
}

export function slicePlace(place: Place, low: number, width: number): Place {
  let offset = totalWidth(place);
  return place.flatMap((piece): Piece[] => {
    offset -= piece.width;
    const from = Math.max(low - offset, 0);
    const count = Math.min(low + width - offset, piece.width) - from;
    if (count <= 0) return [];
    if (piece.op !== 'choice') return [{ ...piece, low: piece.low + from, width: count }];
    const cases = piece.cases.map((one) => ({ ...one, place: slicePlace(one.place, from, count) }));
    return [{ ...piece, width: count, cases }];
  });
}

export function everyPiece(place: Place): Piece[] {
  return place.flatMap((piece) =>
    piece.op === 'choice' ? [piece, ...piece.cases.flatMap((one) => everyPiece(one.place))] : [piece],
  );
}

/** The same place with changed addresses and subjects. One that is shared stays so. */
export function mapSubscripts(place: Place, change: (subscript: Expr) => Expr, done = new Map<Expr, Expr>()): Place {
  const changed = (subscript: Expr): Expr => {
    if (!done.has(subscript)) done.set(subscript, change(subscript));
    return done.get(subscript)!;
  };
  return place.map((piece) => {
    if (piece.op !== 'choice') return piece.op === 'ref' ? piece : { ...piece, address: changed(piece.address) };
    const cases = piece.cases.map((one) => ({ ...one, place: mapSubscripts(one.place, change, done) }));
    return { ...piece, subject: changed(piece.subject), cases };
  });
}

export const wholeWord = ({ memory, wordWidth, address }: Word): Expr => memoryWord(memory, wordWidth, address);

/** A word that several pieces share is read once. */
export function readPlace(place: Place, keep: Keep): Expr {
  const uses = new Map<Expr, { count: number; memory: number; word?: Expr }>();
  for (const piece of everyPiece(place)) {
    if (piece.op !== 'read') continue;
    const use = uses.get(piece.address);
    if (!use) uses.set(piece.address, { count: 1, memory: piece.memory });
    else if (use.memory === piece.memory) use.count++;
  }
  const read = (pieces: Place): Expr =>
    concat(
      pieces.map((piece) => {
        if (piece.op !== 'read') return piece.op === 'ref' ? piece : readChoice(piece, read);
        const use = uses.get(piece.address)!;
        const isShared = use.count > 1 && use.memory === piece.memory;
        return slice(isShared ? (use.word ??= keep(wholeWord(piece))) : wholeWord(piece), piece.low, piece.width);
      }),
    );
  return read(place);
}

/** A tree of multiplexers on the bits of the subject. */
function readChoice({ subject, cases, width }: Choice, read: (place: Place) => Expr): Expr {
  const zero = constant(0n, width);
  const tree = (base: number, bits: number, among: readonly (Case & { value: Expr })[]): Expr => {
    const last = base + 2 ** bits - 1;
    const within = among.filter(({ from, to }) => from <= last && to >= base);
    const [first] = within;
    if (!first || (first.from <= base && first.to >= last)) return first?.value ?? zero;
    const high = tree(base + 2 ** (bits - 1), bits - 1, within);
    return mux(slice(subject, bits - 1, 1), high, tree(base, bits - 1, within));
  };
  const used = Math.min(subject.width, bitLength(cases.at(-1)?.to ?? 0));
  const value = tree(
    0,
    used,
    cases.map((one) => ({ ...one, value: read(one.place) })),
  );
  if (used === subject.width) return value;
  return mux(reduce('or', slice(subject, used, subject.width - used)), zero, value);
}
