/** Functions of four variables as 16 bits, and their classes under permutation and complement (NPN). */

export const VARIABLES = [0xaaaa, 0xcccc, 0xf0f0, 0xff00] as const;

export function flipped(truth: number, variable: number): number {
  const holds = VARIABLES[variable]!;
  return ((truth & holds) >> (1 << variable)) | ((truth & ~holds) << (1 << variable));
}

/** Exchanges a variable with the next. */
export function swapped(truth: number, variable: number): number {
  const moving = VARIABLES[variable]! & ~VARIABLES[variable + 1]!;
  const shift = 1 << variable;
  return (truth & ~(moving | (moving << shift))) | ((truth & moving) << shift) | ((truth >> shift) & moving);
}

/** Exchanges of neighbours that lead through all 24 orders. */
const CHANGES = [2, 1, 0, 2, 0, 1, 2, 0];

/**
 * Goes through the 384 ways to permute and complement a function's variables, until `isWanted` accepts one. In that
 * function, variable k stands for the literal `pins[k]` over the first one's variables.
 */
export function findVariant(truth: number, isWanted: (variant: number, pins: readonly number[]) => boolean): void {
  const pins = [0, 2, 4, 6];
  let variant = truth;
  for (let order = 0; order < 24; order++) {
    for (let step = 1; step <= 16; step++) {
      if (isWanted(variant, pins)) return;
      const variable = step & 1 ? 0 : step & 2 ? 1 : step & 4 ? 2 : 3;
      variant = flipped(variant, variable);
      pins[variable]! ^= 1;
    }
    const variable = CHANGES[order % CHANGES.length]!;
    variant = swapped(variant, variable);
    [pins[variable], pins[variable + 1]] = [pins[variable + 1]!, pins[variable]!];
  }
}
