/**
 * Holds a value to the schema. It goes down through the containers itself, since valibot takes a list for an object,
 * passes over keys such as `constructor`, and cannot say which choice of a union was meant.
 */
import { didYouMean, listOf } from '@decksmith/source';
import * as v from 'valibot';
import { describe, type Path, type Problems } from './problems.ts';
import { configSchema } from './schema.ts';
import type { Config } from './types.ts';

interface Schema extends v.GenericSchema {
  readonly entries?: Readonly<Record<string, Schema>>;
  readonly options?: readonly Schema[];
  readonly wrapped?: Schema;
  readonly item?: Schema;
  readonly key?: Schema;
  readonly value?: Schema;
}

const KINDS: Readonly<Record<string, string>> = {
  strict_object: 'an object',
  record: 'an object',
  object: 'an object',
  array: 'a list',
  string: 'a string',
  number: 'a number',
  literal: 'a number',
  boolean: 'a boolean',
  function: 'a function',
};

const kindOf = (value: unknown): string =>
  value === null ? 'null' : (KINDS[Array.isArray(value) ? 'array' : typeof value] ?? typeof value);

export function isConfig(value: unknown, problems: Problems): value is Config {
  const { version } = Object(value) as { version?: unknown };
  if (typeof version === 'number' && Number.isFinite(version) && version !== 1)
    problems.error(['version'], `this Decksmith reads version 1 of the configuration, and not ${version}`);
  else check(configSchema(), value, [], problems);
  return !problems.count;
}

function check(given: Schema, value: unknown, path: Path, problems: Problems): void {
  if (given.wrapped) return value === undefined ? undefined : check(given.wrapped, value, path, problems);
  const choices = given.options ?? [given];
  const schema = choices.find(({ type }) => KINDS[type] === kindOf(value));
  if (!schema) {
    const kinds = choices.map(({ type }) => KINDS[type]!);
    return problems.error(path, `${describe(path)} must be ${listOf(kinds, 'or')}, but is ${kindOf(value)}`);
  }
  const before = problems.count;
  if (schema.entries) checkEntries(schema.entries, value as Record<string, unknown>, path, problems);
  if (schema.item)
    for (const [at, item] of (value as unknown[]).entries()) check(schema.item, item, [...path, at], problems);
  for (const [key, item] of schema.key ? Object.entries(value as object) : []) {
    const [issue] = v.safeParse(schema.key!, key).issues ?? [];
    if (issue) problems.error([...path, key], `${JSON.stringify(key)} ${issue.message}`, { isKey: true });
    check(schema.value!, item, [...path, key], problems);
  }
  const [issue] = problems.count > before ? [] : (v.safeParse(schema, value).issues ?? []);
  if (issue) problems.error(path, `${describe(path)} ${issue.kind === 'schema' ? 'is not valid' : issue.message}`);
}

function checkEntries(
  entries: NonNullable<Schema['entries']>,
  value: Record<string, unknown>,
  path: Path,
  problems: Problems,
): void {
  const keys = Object.keys(entries);
  const hints = new Set<string | undefined>();
  for (const key of Object.keys(value).filter((one) => !keys.includes(one))) {
    const near = didYouMean(key, keys);
    const aside = 'command' in entries ? "; a command's own go under options" : '';
    const hint = near ?? `its keys are ${listOf(keys)}${aside}`;
    hints.add(near);
    problems.error([...path, key], `${describe(path)} has no key ${JSON.stringify(key)}`, { isKey: true, hint });
  }
  const lacking = keys.filter(
    (key) => value[key] === undefined && !entries[key]!.wrapped && !hints.has(didYouMean(key, [key])),
  );
  if (lacking.length)
    problems.error(path, `${describe(path)} needs ${listOf(lacking.map((key) => `"${key}"`))}`, {
      hint: lacking.includes('version') ? 'add "version": 1' : undefined,
    });
  for (const key of keys) if (value[key] !== undefined) check(entries[key]!, value[key], [...path, key], problems);
}
