import { plural } from '@decksmith/source';
import * as v from 'valibot';
import { type Codec, savedAs } from './codec.ts';
import { isObject, shown, type Walk } from './walk.ts';

/** A codec for every field, so a new field in the IR does not compile until the format has it. They load in this order. */
export type Fields<Value> = { readonly [Key in keyof Required<Value>]: Codec<Value[Key]> };

/** A list that stays on one line, unless an item takes several. */
export function list<Item>(item: Codec<Item>, least = 0, isTall = false): Codec<readonly Item[]> {
  const array = v.array(item.schema, 'an array');
  return {
    schema: least ? v.pipe(array, v.minLength(least, `at least ${plural(least, 'item')}`)) : array,
    save(items, walk) {
      if (!Array.isArray(items)) walk.mustBe('an array', items);
      walk.spend(items.length);
      const saved: unknown[] = [];
      const last = walk.path.push(0) - 1;
      for (let at = 0, { length } = items; at < length; at++) {
        walk.path[last] = at;
        const json = item.save(items[at] as Item, walk);
        saved.push(json);
        if (isTall ? at === 0 : typeof json === 'object' && walk.tall.has(json)) walk.tall.add(saved);
      }
      walk.path.pop();
      return saved;
    },
    load(json, walk) {
      const loaded: Item[] = [];
      const last = walk.path.push(0) - 1;
      for (const one of json as unknown[]) {
        walk.path[last] = loaded.length;
        loaded.push(item.load(one, walk));
      }
      walk.path.pop();
      return loaded;
    },
  };
}

/** A list with a line for each item. */
export const rows = <Item>(item: Codec<Item>, least = 0): Codec<readonly Item[]> => list(item, least, true);

/** Keys in memory that the type does not have are no part of the value: an output may be made from a facility. */
export function record<Value>(fields: Fields<Value>): Codec<Value> {
  const entries = Object.entries(fields as Record<string, Codec<unknown>>);
  // With a prototype, valibot would take `constructor` for a known key.
  const schemas = Object.create(null) as v.ObjectEntries;
  for (const [key, { schema }] of entries) schemas[key] = schema;
  return {
    schema: v.strictObject(schemas),
    save(value, walk) {
      if (!isObject(value)) return walk.mustBe('an object', value);
      walk.spend(entries.length + 4);
      const saved: Record<string, unknown> = {};
      for (const [key, field] of entries) {
        walk.path.push(key);
        const json = field.save(value[key], walk);
        walk.path.pop();
        if (json !== undefined) saved[key] = json;
        if (typeof json === 'object' && walk.tall.has(json)) walk.tall.add(saved);
      }
      return saved;
    },
    load(json, walk) {
      if (!isObject(json)) return walk.mustBe('an object', json);
      const loaded: Record<string, unknown> = {};
      for (const [key, field] of entries) {
        walk.path.push(key);
        const value = field.load(json[key], walk);
        walk.path.pop();
        if (value !== undefined) loaded[key] = value;
      }
      return loaded as Value;
    },
  };
}

type Member<Union, Key extends keyof Union, Tag> = Union extends unknown
  ? Tag extends Union[Key]
    ? Omit<Union, Key>
    : never
  : never;

/** For each member of a union, what it means and its fields. */
export type Members<Union, Key extends keyof Union> = {
  readonly [Tag in Union[Key] & string]: readonly [description: string, fields: Fields<Member<Union, Key, Tag>>];
};

export function variant<Union, Key extends keyof Union & string>(key: Key, members: Members<Union, Key>): Codec<Union> {
  const codecs = new Map<unknown, Codec<Union>>();
  for (const [tag, [description, fields]] of Object.entries<readonly [string, object]>(members)) {
    const own = { schema: v.pipe(v.literal(tag), v.description(description)), save: () => tag, load: () => tag };
    codecs.set(tag, record({ [key]: own, ...fields } as unknown as Fields<Union>));
  }
  const codecOf = (value: unknown, walk: Walk): Codec<Union> => {
    if (!isObject(value)) return walk.mustBe('an object', value);
    const tag = value[key];
    return (
      codecs.get(tag) ?? walk.fail(`expected one of ${[...codecs.keys()].join(', ')}, but found ${shown(tag)}`, key)
    );
  };
  return {
    schema: v.variant(key, [...codecs.values()].map(({ schema }) => schema) as v.VariantOptions<Key>),
    save: (value, walk) => codecOf(value, walk).save(value, walk),
    load: (json, walk) => codecOf(json, walk).load(json, walk),
  };
}

/** A map, as a row for each of its keys. */
export function mapOf<Value>(
  keyName: string,
  key: Codec<number>,
  valueName: string,
  value: Codec<Value>,
): Codec<ReadonlyMap<number, Value>> {
  type Row = Record<string, unknown>;
  return savedAs<ReadonlyMap<number, Value>, readonly Row[]>(
    rows(record({ [keyName]: key, [valueName]: value } as Fields<Row>)),
    (map, walk) =>
      map instanceof Map
        ? Array.from(Map.prototype.entries.call(map), ([at, one]: unknown[]) => ({ [keyName]: at, [valueName]: one }))
        : walk.mustBe('a Map', map),
    (saved, walk) => {
      walk.distinct(saved, (row) => row[keyName] as number, keyName);
      return new Map(saved.map((row) => [row[keyName] as number, row[valueName] as Value]));
    },
  );
}

export const setOf = (item: Codec<number>): Codec<ReadonlySet<number>> =>
  savedAs<ReadonlySet<number>, readonly number[]>(
    list(item),
    (set, walk) =>
      set instanceof Set ? [...(Set.prototype.values.call(set) as Iterable<number>)] : walk.mustBe('a Set', set),
    (items) => new Set(items),
  );
