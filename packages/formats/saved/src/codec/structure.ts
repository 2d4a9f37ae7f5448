import * as v from 'valibot';
import { Fault, isObject, MOST_NESTED, shown } from './walk.ts';

/** Throws the first thing that the schema finds wrong, in our words. */
export function requireStructure(schema: v.GenericSchema, json: unknown): void {
  const issue = firstIssue(schema, json);
  if (!issue) return;
  const path = issue.path?.map(({ key }) => key as string | number) ?? [];
  const last = issue.path?.at(-1);
  const [key, outer] = [String(last?.key), path.slice(0, -1)];
  const isAboutKey = last?.origin === 'key' || (issue.type === 'variant' && issue.expected !== 'Object');
  if (isAboutKey && !isObject(last?.input)) throw new Fault(outer, `expected an object, but found an array`);
  if (last?.origin === 'key' && issue.expected === 'never') {
    throw new Fault(path, `the key ${shown(key)} is not known here`);
  }
  if (issue.input === undefined) throw new Fault(outer, `the key ${shown(key)} is missing`);
  const found = issue.kind === 'validation' && Array.isArray(issue.input) ? issue.input.length : shown(issue.input);
  throw new Fault(path, `expected ${issue.message || wordsFor(issue.expected ?? '')}, but found ${found}`);
}

function firstIssue(schema: v.GenericSchema, json: unknown): v.BaseIssue<unknown> | undefined {
  try {
    return v.safeParse(schema, json, { abortEarly: true, message: '' }).issues?.[0];
  } catch (error) {
    // valibot recurses, and the stack holds what is allowed but not all that the scanner lets through.
    if (error instanceof RangeError) throw new Fault([], `something is nested more than ${MOST_NESTED} deep`);
    throw error;
  }
}

function wordsFor(expected: string): string {
  if (expected === 'Object' || expected === 'Array') return `an ${expected.toLowerCase()}`;
  if (expected === 'boolean') return 'true or false';
  return expected === 'string' ? 'a string' : expected.replace(/^\(|\)$/g, '').replaceAll(' | ', ' or ');
}
