import type { Recipe } from '../editable.ts';
import { findVariant } from './classes.ts';
import { STRUCTURE_TABLE } from './structure-table.ts';

/** How to build a function: any of the recipes over the literals `pins` of its variables, complemented if `phase` is 1. */
export interface Structures {
  readonly recipes: readonly Recipe[];
  readonly pins: readonly number[];
  readonly phase: number;
}

/** The table writes a literal as one digit. */
const RADIX = 36;

const known = new Map<number, Structures>();
const lines = new Map<number, string | Recipe[]>();

export function structuresOf(truth: number): Structures {
  let found = known.get(truth);
  if (found) return found;
  if (lines.size === 0) for (const line of STRUCTURE_TABLE.trim().split('\n')) lines.set(parseInt(line, 16), line);
  findVariant(truth, (variant, pins) => {
    const phase = variant & 1;
    const key = phase ? variant ^ 0xffff : variant;
    const line = lines.get(key);
    if (!line) return false;
    const recipes = typeof line === 'string' ? recipesIn(line) : line;
    lines.set(key, recipes);
    known.set(truth, (found = { recipes, pins: [...pins], phase }));
    return true;
  });
  return found!;
}

const recipesIn = (line: string): Recipe[] =>
  line
    .split(' ')
    .slice(1)
    .map((word) => word.split('').map((digit) => parseInt(digit, RADIX)));
