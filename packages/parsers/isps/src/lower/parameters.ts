import type { Expr } from '@decksmith/ir';
import { resized } from '@decksmith/parser-kit';
import type { Span } from '@decksmith/source';
import type { Node } from '../syntax.ts';
import { type Bindings, overlay, referencesIn, rowsOf, storageOf } from './carriers.ts';
import type { Code } from './code.ts';
import { type Entity, has, lookUp, scopesOf } from './entities.ts';
import { lowerValue } from './expressions.ts';
import { type Bits, noteWrites } from './footprints.ts';
import { everyPiece, mapSubscripts, type Place, readPlace } from './places.ts';
import { targetOf, targetWidth } from './references.ts';
import { single, type Storage, wordAt } from './storage.ts';
import { store } from './stores.ts';

/** All actual parameters are evaluated before a formal one is loaded. */
export function passParameters(code: Code, callee: Entity, actuals: readonly Node[], span: Span): Bindings {
  const inherited = scopesOf(callee)
    .slice(1)
    .flatMap(({ formals }) => formals);
  const bindings: Bindings = new Map([...code.bindings].filter(([entity]) => inherited.includes(entity)));
  const loaded = callee.formals.filter((formal) => !has(formal, 'REF'));
  let values: Expr[] = [];
  callee.formals.forEach((formal, at) => {
    const actual = actuals[at]!;
    const { words, width } = formal.structure!;
    const lower = (): Expr[] => {
      if (has(formal, 'REF')) bindings.set(formal, bound(code, formal, actual));
      else if (!words) return [resized(lowerValue(code, actual, width), width)];
      else return wordsOf(code, bound(code, formal, actual), span).map((place) => readPlace(place, code.keeper(span)));
      return [];
    };
    values = code.second(span, lower, (guard) => values.map(guard)).flat();
  });
  const places = loaded.flatMap((formal) => wordsOf(code, storageOf(formal, bindings, code.context), span));
  // An actual parameter may read a formal one that is loaded before it.
  const written: Bits = new Map();
  const guard = code.guard(written, span);
  const safe = values.map((value, at) => {
    const kept = guard(value);
    noteWrites(places[at]!, written);
    return kept;
  });
  safe.forEach((value, at) => store(code, places[at]!, value, span));
  return bindings;
}

function wordsOf({ context }: Code, storage: Storage, span: Span): Place[] {
  context.spend(4 * storage.count, span);
  return Array.from({ length: storage.count }, (_, position) => wordAt(storage, position));
}

/** The storage of an actual parameter. A computed subscript is evaluated once, at the call. */
function bound(code: Code, formal: Entity, actual: Node): Storage {
  const { context } = code;
  const references = referencesIn(actual);
  const isRows = references.some(({ name, words }) =>
    words ? words.right : lookUp(name, code.entity).structure?.words,
  );
  if (isRows) {
    const rows = rowsOf(actual, code.entity, code.bindings, context);
    const ends = rows.map((row) =>
      [0, row.count - 1].map((at) => context.numbering.of(readPlace(wordAt(row, at), (word) => word))),
    );
    const names = references.map(({ name }) => lookUp(name, code.entity)).map(({ block, name }) => `${block}.${name}`);
    const isDirect = rows.every(({ stride }) => stride !== undefined);
    const key = isDirect ? ends.join() : `${ends.join()} ${names.join()} ${keyOf(code.bindings)}`;
    return { ...overlay(formal, rows, actual), identity: context.numbering.ofText(key) };
  }
  const place = mapSubscripts(targetOf(code, actual), code.copier(actual.span));
  const row = single(place, targetWidth(code, actual), everyPiece(place).length);
  return { ...overlay(formal, [row], actual), identity: context.numbering.of(readPlace(place, (word) => word)) };
}

/** The same text means that the REF parameters are bound to the same bits. */
export const keyOf = (bindings: Bindings): string =>
  [...bindings]
    .flatMap(([entity, storage]) => (has(entity, 'REF') && typeof storage === 'object' ? [storage.identity] : []))
    .join();
