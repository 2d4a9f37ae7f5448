/** The pieces of a command: its groups, their fields, and the numbers in them. */
import type { Radix } from '@decksmith/ir';
import { spanOf } from '@decksmith/parser-kit';
import { fail, type Span } from '@decksmith/source';
import { type Token, upper } from '../lexer.ts';
import { readConstant } from '../lower/numbers.ts';
import type { Context } from '../lower/site.ts';
import { type Item, splitItems } from '../parse.ts';

export const spanOfItem = ({ tokens, end }: Item): Span => (tokens.length ? spanOf(tokens) : end);

/** The comma-separated items of a field. */
export function itemsOf(field: Item): Item[] {
  return field.tokens.length ? splitItems(field.tokens, field.tokens[0]!) : [field];
}

/** Divides a command into groups of `size` fields. A comma may stand between groups. */
export function groupsOf(tokens: readonly Token[], tag: Token, size: number, form: string): Item[][] {
  const fields = splitItems(tokens, tag, 'slash');
  if (fields.length > 1 && fields.at(-1)!.tokens.length === 0) fields.pop();
  const groups: Item[][] = [];
  for (let at = 0; at < fields.length; at += size) {
    const [first, ...rest] = fields.slice(at, at + size) as [Item, ...Item[]];
    const group = [
      at > 0 && first.tokens[0]?.type === 'comma' ? { ...first, tokens: first.tokens.slice(1) } : first,
      ...rest,
    ];
    const lacking =
      group.find((field) => field.tokens.length === 0) ?? (group.length < size ? group.at(-1) : undefined);
    if (lacking) fail('syntax', lacking.end, `${tag.text} lacks a field here`, { hint: `write ${form}` });
    groups.push(group);
  }
  return groups;
}

/** A time, a period or a flag: decimal whatever the flags say. */
export function decimal(item: Item, what: string, least = 0): number {
  const [token, ...more] = item.tokens;
  if (token && !more.length && /^\d{1,12}$/.test(token.text) && Number(token.text) >= least) return Number(token.text);
  fail('syntax', spanOfItem(item), `expected ${what}`, { hint: `write a whole number of at least ${least}` });
}

export interface Datum {
  readonly value: bigint;
  readonly span: Span;
}

const PREFIXES: Record<Radix, string> = { 2: '0b', 8: '0o', 10: '', 16: '0x' };
const RADIX_NAMES: Record<Radix, string> = { 2: 'binary', 8: 'octal', 10: 'decimal', 16: 'hexadecimal' };

/**
 * Data values: `5`, `15D4`, `-1`, or `3*0` for three zeros.
 * @param radix That of bare values, if a flag has set it.
 */
export function dataOf(field: Item, radix: Radix | undefined, context: Context): Datum[] {
  return itemsOf(field).flatMap((item) => {
    const span = spanOfItem(item);
    const repeated = item.tokens[1]?.type === 'and';
    const count = repeated ? decimal({ ...item, tokens: item.tokens.slice(0, 1) }, 'a count', 1) : 1;
    const rest = item.tokens.slice(repeated ? 2 : 0);
    const negative = rest[0]?.type === 'minus';
    if (rest.length !== (negative ? 2 : 1)) {
      fail('syntax', span, 'expected a value', {
        hint: 'write values such as 5, 15D4, -1 or 3*0, with commas between them',
      });
    }
    if (repeated) context.spend(count, span);
    const value = readDatum(rest.at(-1)!, radix, context);
    return Array<Datum>(count).fill({ value: negative ? -value : value, span });
  });
}

function readDatum(token: Token, radix: Radix | undefined, { diagnostics }: Context): bigint {
  const text = upper(token);
  const base = radix ?? 8;
  if ([...text].every((digit) => parseInt(digit, 36) < base)) {
    if (radix === undefined && parseInt(text, 10) > 7) {
      diagnostics.warn('octal-data', token.span, `${text} is read as octal`, {
        hint: 'add <FL> 4. for decimal data, or <FL> 3. for octal',
      });
    }
    return BigInt(PREFIXES[base] + text);
  }
  const constant = token.type === 'number' ? readConstant(token) : undefined;
  if (typeof constant === 'object') return constant.value;
  fail('bad-constant', token.span, `${token.text} is not a number in ${RADIX_NAMES[base]}`, {
    hint: 'flags 2, 3, 4 and 5 make data binary, octal, decimal and hexadecimal, as in <FL> 4.',
  });
}
