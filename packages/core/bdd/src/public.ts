import { UsageError } from '@decksmith/source';
import { BddManager, MOST_VARIABLES, not } from './manager.ts';
import type { Bdd } from './table.ts';

export { type Bdd, FALSE, TRUE } from './table.ts';

/** Functions of some variables. Equal functions are equal numbers. */
export interface Diagrams {
  variable(index: number): Bdd;
  not(f: Bdd): Bdd;
  and(f: Bdd, g: Bdd): Bdd;
  or(f: Bdd, g: Bdd): Bdd;
  xor(f: Bdd, g: Bdd): Bdd;
  exists(f: Bdd, variables: readonly number[]): Bdd;
  /** The assignments to all the variables that make it true. */
  count(f: Bdd): bigint;
}

/** Variables are numbered from 0. Every result is kept, and an operation throws if that takes more than `nodes`. */
export function createDiagrams(variables: number, options: { readonly nodes?: number } = {}): Diagrams {
  if (!Number.isInteger(variables) || variables < 0 || variables > MOST_VARIABLES)
    throw new UsageError(`the number of variables must be from 0 to ${MOST_VARIABLES}`);
  const all = Array.from({ length: variables }, (_, index) => index);
  const blocks = all.map((index) => [index]);
  const manager = new BddManager(blocks, options.nodes);
  const known = (index: number): number => {
    if (all[index] === undefined) throw new UsageError(`there is no variable ${index}`);
    return index;
  };
  return {
    variable: (index) => manager.variable(known(index)),
    not,
    and: (f, g) => manager.and(f, g),
    or: (f, g) => manager.or(f, g),
    xor: (f, g) => manager.xor(f, g),
    exists: (f, some) => manager.exists(f, manager.setOf(some.map(known))),
    count: (f) => manager.count(f, manager.setOf(all)),
  };
}
