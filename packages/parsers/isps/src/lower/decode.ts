import { type Act, type Expr, ones, type Pattern } from '@decksmith/ir';
import { quote } from '@decksmith/parser-kit';
import { fail, plural, type Span } from '@decksmith/source';
import { numberOf, readConstant } from '../constants.ts';
import type { Action, Decode, Pair } from '../syntax.ts';
import type { Code } from './code.ts';
import { gapIn, patternsBetween } from './patterns.ts';

/** Each `?` among decimal digits makes ten values. */
const MOST_DECIMAL_GAPS = 4;

export function lowerDecode(code: Code, decode: Decode, subject: Expr, actsOf: (action: Action) => Act[]): void {
  const { alternatives, span } = decode;
  const { diagnostics } = code.context;
  const { width } = subject;
  const cases: { patterns: Pattern[]; body: Act[] }[] = [];
  const fallbacks = alternatives.filter(({ selector }) => selector === 'otherwise');
  if (fallbacks[1])
    diagnostics.error('duplicate-case', fallbacks[1].span, 'this DECODE has OTHERWISE twice', { hint: 'keep one' });
  const isNumbered = alternatives.some(({ selector }) => typeof selector === 'object');
  let otherwise: Act[] = [];
  alternatives.forEach(({ selector, action, span: place }, position) => {
    const body = actsOf(action);
    if (selector === 'otherwise') return void (otherwise = body);
    if (!selector && isNumbered) {
      diagnostics.warn(
        'mixed-selectors',
        place,
        `this alternative has no selector, so its place in the list gives it ${position}`,
        {
          hint:
            action.kind === 'labelled'
              ? `${action.name} is read as a label, since no DEFINE makes it a constant`
              : 'number all or none',
        },
      );
    }
    const patterns = diagnostics.attempt(
      () =>
        selector?.flatMap((pair) => patternsOf(pair, width)) ??
        between(BigInt(position), BigInt(position), width, place),
    );
    code.context.spend((patterns?.length ?? 0) >> 2, place);
    cases.push({ patterns: patterns ?? [{ value: 0n, care: 0n }], body });
  });
  const gap = fallbacks.length > 0 ? undefined : gapIn(cases.flatMap(({ patterns }) => patterns));
  if (gap !== undefined) {
    diagnostics.warn('missing-case', span, `no alternative is for the value ${gap}, so nothing happens then`, {
      hint: 'add OTHERWISE := NO.OP() if that is meant',
    });
  }
  code.emit({ kind: 'select', subject, cases, otherwise, span });
}

function failTooWide(value: bigint, width: number, span: Span): never {
  fail(
    'out-of-range',
    span,
    `this alternative is for ${value}, but the value that is decoded has ${plural(width, 'bit')}`,
    {
      hint: 'remove it, or decode more bits',
    },
  );
}

function between(first: bigint, second: bigint, width: number, span: Span): Pattern[] {
  const [from, to] = first <= second ? [first, second] : [second, first];
  return to > ones(width) ? failTooWide(to, width, span) : patternsBetween(from, to, width);
}

function patternsOf({ left, right, span }: Pair, width: number): Pattern[] {
  if (right || left.kind !== 'constant') return between(numberOf(left), numberOf(right ?? left), width, span);
  const all = (/^[\d?]/.test(left.text) ? spellings(left) : [left.text]).map((text) => readConstant({ text, span }));
  const fitting = all.filter(({ value }) => value <= ones(width));
  if (fitting.length === 0) failTooWide(all[0]!.value, width, span);
  return fitting.map(({ value, care, width: own }) => ({ value, care: (care | ~ones(own)) & ones(width) }));
}

/** A decimal constant with each digit in place of each `?`. */
function spellings(written: { readonly text: string; readonly span: Span }): string[] {
  const gaps = written.text.split('?').length - 1;
  if (gaps > MOST_DECIMAL_GAPS)
    fail('limit', written.span, `${quote(written)} has more than ${MOST_DECIMAL_GAPS} decimal digits that are ?`, {
      hint: 'write a range',
    });
  let texts = [written.text];
  for (let gap = 0; gap < gaps; gap++)
    texts = texts.flatMap((text) => Array.from({ length: 10 }, (_, digit) => text.replace('?', String(digit))));
  return texts;
}
