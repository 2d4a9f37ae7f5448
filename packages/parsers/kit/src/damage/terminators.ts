import type { Diagnostic } from '@decksmith/source';
import type { Page } from './page.ts';
import type { Repair } from './repairs.ts';

/** Lines on each side of an error that may lack their terminator. */
const LINES = 8;

type Place = readonly [at: number, doubt: number];

/** The language's terminators, in each place near an error where one may have been lost. */
export function terminators(error: Diagnostic, page: Page): Repair[] {
  return placesFor(error, page).flatMap(([at, doubt]) =>
    page.spelling.terminators.flatMap((text, rank) => {
      const before = page.text[at - 1] ?? '(';
      if (/[([{,:=+*-]/.test(before) || (before === ';' && !/\w/.test(text))) return [];
      return {
        start: at,
        end: at,
        text,
        doubt: doubt + rank / 2 + (/^(?:undeclared|unknown-)/.test(error.code) ? 1 : 0),
      };
    }),
  );
}

function placesFor({ span, code, message, related = [] }: Diagnostic, page: Page): Place[] {
  const line = page.lineAt(span.start);
  const endOfLine = (at: number): number => page.endBefore(page.lineAt(at).end);
  const last = page.endBefore(span.start);
  const places: Place[] = [
    [last, last < line.start || last === endOfLine(span.start) ? 0.4 : 1.25],
    [endOfLine(span.start), 2],
  ];
  // A wide gap sets off a remark.
  for (const { 0: found, index } of page.text.slice(line.start, line.end).matchAll(/\S {3}|[\w)\]](?= +[\w(<]|[,;])/g))
    places.push([line.start + index + 1, found.length > 1 ? 1 : 3.25]);
  for (let count = 0, at = page.endBefore(line.start); count < LINES && at > 0; count++) {
    places.push([at, 1.5 + count / 2]);
    at = page.endBefore(page.lineAt(at - 1).start);
  }
  // Such an error points to where something starts, and that is not where it should end.
  if (code === 'missing-period') return places;
  if (message.endsWith('is not closed')) {
    places.push([page.endBefore(page.text.length), 2.1]);
    for (let count = 0, at = line.end; count < LINES && at < page.text.length; count++) {
      at = page.lineAt(at + 1).end;
      places.push([page.endBefore(at), 2.5 + count / 4]);
    }
  }
  return [
    ...places,
    ...related.flatMap((label): Place[] =>
      label.span.file === span.file ? [[endOfLine(label.span.start), 2.25]] : [],
    ),
  ];
}
