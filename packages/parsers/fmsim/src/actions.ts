/** The grammar's actions. A node only names the parts of its rule. */
import { type Chain, toArray } from '@decksmith/parser-kit';
import type { Statement } from './syntax.ts';

type Action = (parts: readonly unknown[]) => unknown;

export const pick =
  (index: number): Action =>
  (parts) =>
    parts[index];

export const list =
  (index: number): Action =>
  (parts) =>
    toArray(parts[index] as Chain<unknown> | null);

export const fixed =
  (value: unknown): Action =>
  () =>
    value;

/** @param fields For each, the index of its part, or how to make it. */
export function node(fields: Readonly<Record<string, number | Action>>, kind?: Statement['kind']): Action {
  return (parts) => {
    const made: Record<string, unknown> = kind ? { kind } : {};
    for (const [name, from] of Object.entries(fields))
      made[name] = typeof from === 'number' ? parts[from] : from(parts);
    return made;
  };
}
