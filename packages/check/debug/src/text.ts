/** Takes a command apart. The parts are spans, so that an error can point to one. */
import { fail, type Span, textOf } from '@decksmith/source';

export function trimmed(span: Span, from = 0, to = span.end - span.start): Span {
  const text = textOf(span).slice(from, to);
  const start = span.start + from + text.length - text.trimStart().length;
  return span.file.span(start, start + text.trim().length);
}

export const isEmpty = ({ start, end }: Span): boolean => start === end;

/** The groups of a pattern that has the flag `d`. One that took no part is undefined. */
export function groupsOf(span: Span, pattern: RegExp): (Span | undefined)[] | undefined {
  const places: ([number, number] | undefined)[] | undefined = pattern.exec(textOf(span))?.indices;
  return places?.slice(1).map((place) => place && trimmed(span, ...place));
}

/** The first word, and the rest. */
export function firstWord(span: Span): [Span, Span] {
  const end = textOf(span).search(/\s|$/);
  return [trimmed(span, 0, end), trimmed(span, end)];
}

/** Cuts at each of some characters that stands outside brackets and quotes. */
export function divided(span: Span, signs: string): Span[] {
  const text = textOf(span);
  const parts: Span[] = [];
  let [from, depth, isQuoted] = [0, 0, false];
  for (let at = 0; at < text.length; at++) {
    const sign = text[at]!;
    if (sign === '"') isQuoted = !isQuoted;
    if (isQuoted) continue;
    depth = Math.max(0, depth + +'([{'.includes(sign) - +')]}'.includes(sign));
    if (depth !== 0 || !signs.includes(sign)) continue;
    parts.push(trimmed(span, from, at));
    from = at + 1;
  }
  return [...parts, trimmed(span, from)];
}

/** Items with commas between them. Spaces will do where each is a name or a number. */
export function itemsOf(span: Span): Span[] {
  return divided(span, ',').flatMap((item) => {
    const words = divided(item, ' \t').filter((word) => !isEmpty(word));
    return words.length > 1 && words.every((word) => /^[\w$"](?:.*[\w$")\]])?$/.test(textOf(word))) ? words : [item];
  });
}

export function required(span: Span, what: string, example: string): Span {
  return isEmpty(span) ? fail('syntax', span, `expected ${what}`, { hint: `as in: ${example}` }) : span;
}

export function requireNothing(span: Span): void {
  if (!isEmpty(span)) fail('syntax', span, 'expected the end of the command');
}

/** Counts are decimal in any radix. */
export function countOf(span: Span, least = 1): number {
  const text = textOf(span);
  if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
  fail('bad-constant', span, `expected a count of ${least} or more, in decimal`);
}

export const unquoted = (span: Span): string => textOf(span).replace(/^"(.*)"$/, '$1');
