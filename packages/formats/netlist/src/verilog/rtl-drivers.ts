/** Values that several sources are ORed into: terminals, and registers that two transfers might reach together. */
import {
  type Connection,
  disjoin,
  type Expr,
  gated,
  isOnes,
  isZero,
  overlaps,
  type Ref,
  ref,
  slice,
} from '@decksmith/ir';
import type { RtlText } from './rtl-expression.ts';
import { numberText } from './text.ts';

export interface Piece {
  readonly target: Ref;
  readonly drivers: readonly Pick<Connection, 'condition' | 'source'>[];
}

/** Cuts a facility so that each piece has the same drivers throughout; bit by bit if asked. */
export function piecesOf(whole: Ref, connections: readonly Connection[], bitwise = false): Piece[] {
  const bits = bitwise ? Array.from({ length: whole.width }, (_, low) => ref(whole.facility, 1, low)) : [];
  return disjoin([whole, ...bits, ...connections.map(({ target }) => target)]).map((target) => ({
    target,
    drivers: connections
      .filter((connection) => overlaps(connection.target, target))
      .map(({ target: { low }, condition, source }) => ({
        condition,
        source: slice(source, target.low - low, target.width),
      })),
  }));
}

/** `opening`, the OR of a piece's drivers, and a semicolon. Several drivers get a line each. */
export function sumLines(opening: string, { target, drivers }: Piece, text: RtlText): string[] {
  const terms = drivers
    .filter(({ source }) => !isZero(source))
    .map(({ condition, source }): Expr =>
      target.width === 1 && isOnes(source) ? condition : gated(text.unclocked(condition), source),
    );
  if (terms.length < 2) return [`${opening} ${terms[0] ? text.value(terms[0]) : numberText(0n, target.width)};`];
  const lines = terms.map((term) => (term.op === 'and' ? text.value(term) : text.primary(term)));
  return [
    opening,
    ...lines.map((line, index) => `  ${index ? '|' : ' '} ${line}${index === lines.length - 1 ? ';' : ''}`),
  ];
}
