/**
 * A codec is the one definition of a part of the format: its schema, how it is saved, and how it is loaded and what
 * must then hold. Codecs are made afresh for each file, so they may keep what they have read in their closures.
 */
import { limits } from '@decksmith/source';
import * as v from 'valibot';
import type { Walk } from './walk.ts';

/** Its type is invariant, so a new member of a union in the IR does not compile until the format has it. */
export interface Codec<in out Value> {
  readonly schema: v.GenericSchema;
  /** Trusts nothing, since the value may come from a plug-in. Undefined leaves the key out. */
  readonly save: (value: Value, walk: Walk) => unknown;
  /** Is given only what the schema has accepted. */
  readonly load: (json: unknown, walk: Walk) => Value;
}

/** What is the same in memory and in the file, so that the schema judges both. */
function plain<Value>(schema: v.GenericSchema, ...types: string[]): Codec<Value> {
  return {
    schema,
    save: (value, walk) => (types.includes(typeof value) ? value : walk.mustBe(`a ${types.join(' or a ')}`, value)),
    load: (json) => json as Value,
  };
}

export const flag = (): Codec<boolean> => plain(v.boolean(), 'boolean');

export const text = (): Codec<string> => plain(v.string(), 'string');

/** @param what Such a text, for messages. */
export const textLike = (pattern: RegExp, what: string): Codec<string> =>
  plain(v.pipe(v.string(), v.regex(pattern, what)), 'string');

export function integer(least = 0, most = Number.MAX_SAFE_INTEGER): Codec<number> {
  const what = `a whole number from ${least} to ${most}`;
  return plain(v.pipe(v.number(what), v.integer(what), v.minValue(least, what), v.maxValue(most, what)), 'number');
}

export function real(least = -Number.MAX_VALUE): Codec<number> {
  const what = least === 0 ? 'a finite number that is not negative' : 'a finite number';
  return plain(v.pipe(v.number(what), v.minValue(least, what), v.maxValue(Number.MAX_VALUE, what)), 'number');
}

export const oneOf = <const Value extends string | number>(...values: Value[]): Codec<Value> =>
  plain(v.picklist(values), typeof values[0]);

/** The digits of the largest word, as a pattern. */
export const DIGITS = `0|[1-9][0-9]{0,${Math.floor(limits.width * Math.log10(2))}}`;

export const natural = (): Codec<bigint> => ({
  schema: v.pipe(
    v.string('decimal digits in quotes'),
    v.regex(new RegExp(`^(?:${DIGITS})$`), `the decimal digits of an unsigned value of at most ${limits.width} bits`),
  ),
  save(value, walk) {
    if (typeof value !== 'bigint') walk.mustBe('a bigint', value);
    return BigInt.asUintN(limits.width, value) === value
      ? String(value)
      : walk.fail(`a value is unsigned, and has at most ${limits.width} bits`);
  },
  load: (json) => BigInt(json as string),
});

export const optional = <Value>({ schema, save, load }: Codec<Value>): Codec<Value | undefined> => ({
  schema: v.optional(schema),
  save: (value, walk) => (value === undefined ? undefined : save(value, walk)),
  load: (json, walk) => (json === undefined ? undefined : load(json, walk)),
});

export const about = <Value>(description: string, codec: Codec<Value>): Codec<Value> => ({
  ...codec,
  schema: v.pipe(codec.schema, v.description(description)),
});

/** Looks at each value once it is loaded: to fail, or to note it for what is loaded later. */
export const checked = <Value>(codec: Codec<Value>, check: (value: Value, walk: Walk) => void): Codec<Value> => ({
  ...codec,
  load(json, walk) {
    const value = codec.load(json, walk);
    check(value, walk);
    return value;
  },
});

/** A value that is saved as another. */
export const savedAs = <Value, Saved>(
  codec: Codec<Saved>,
  to: (value: Value, walk: Walk) => Saved,
  from: (saved: Saved, walk: Walk) => Value,
): Codec<Value> => ({
  schema: codec.schema,
  save: (value, walk) => codec.save(to(value, walk), walk),
  load: (json, walk) => from(codec.load(json, walk), walk),
});

/** An index into something that was loaded earlier. */
export const indexInto = (what: string, count: () => number): Codec<number> =>
  checked(integer(), (index, walk) => requireIndex(what, index, count(), walk));

export function requireIndex(what: string, index: number, count: number, walk: Walk, ...steps: (string | number)[]) {
  if (index >= count)
    walk.fail(`there is no ${what} ${index}: ${count ? `the last is ${count - 1}` : 'there are none'}`, ...steps);
}
