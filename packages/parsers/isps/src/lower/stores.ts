/** Transfers to places. */
import { concat, type Expr, overlaps, type Ref, slice, totalWidth } from '@decksmith/ir';
import { fail, type Span } from '@decksmith/source';
import type { Code } from './code.ts';
import { type Bits, noteWrites } from './footprints.ts';
import { patternsBetween } from './patterns.ts';
import { mapSubscripts, type Piece, type Place, wholeWord } from './places.ts';

/** The source and all subscripts are read before anything is written. */
export function store(code: Code, place: Place, source: Expr, span: Span): void {
  if (place.every((piece): piece is Ref => piece.op === 'ref')) {
    if (place.some((piece, at) => place.some((other, before) => before < at && overlaps(piece, other))))
      fail('bad-target', span, 'this transfer has one bit twice on its left', {
        hint: 'join only carriers that do not overlap',
      });
    code.emit({ kind: 'assign', target: place, source, span });
    return;
  }
  const isShared = place.length > 1 || place[0]!.op === 'choice';
  const value = isShared ? code.keeper(span)(source) : source;
  const written: Bits = new Map();
  const guard = code.guard(written, span);
  let low = totalWidth(place);
  const shares = place.map((piece) => {
    const share = {
      piece: mapSubscripts([piece], guard)[0]!,
      bits: guard(slice(value, (low -= piece.width), piece.width)),
    };
    noteWrites([piece], written);
    return share;
  });
  for (const { piece, bits } of shares) storePiece(code, piece, bits, span);
}

function storePiece(code: Code, piece: Piece, source: Expr, span: Span): void {
  if (piece.op === 'ref') return store(code, [piece], source, span);
  if (piece.op === 'choice') {
    const { subject } = piece;
    const cases = piece.cases.map(({ from, to, place }) => ({
      patterns: patternsBetween(BigInt(from), BigInt(to), subject.width),
      body: code.collect(() => store(code, place, source, span)),
    }));
    if (cases.length > 0) code.emit({ kind: 'select', subject, cases, otherwise: [], span });
    return;
  }
  const { memory, low, width, wordWidth } = piece;
  if (width === wordWidth) return code.emit({ kind: 'write', memory, address: piece.address, source, span });
  const keep = code.keeper(span);
  const address = keep(piece.address);
  const [old, above] = [wholeWord({ ...piece, address }), wordWidth - low - width];
  const word = low && above ? keep(old) : old;
  const parts = [...(above ? [slice(word, low + width, above)] : []), source, ...(low ? [slice(word, 0, low)] : [])];
  code.emit({ kind: 'write', memory, address, source: concat(parts), span });
}
