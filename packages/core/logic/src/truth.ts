/**
 * Truth tables of six variables, as two 32-bit words in a typed array: `table[at]` is the half in which variable 5
 * is 0. A function of fewer variables repeats, so it does not depend on the others.
 */
export const TRUTH_VARIABLES = 6;

/** Where each of the variables 0 to 4 is 1. */
const HOLDS = Int32Array.of(0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000);

/** One word of a variable's table, for any number of variables. */
export function variableWord(variable: number, word: number): number {
  return variable < 5 ? HOLDS[variable]! : -((word >> (variable - 5)) & 1);
}

export function variableTruth(variable: number): [number, number] {
  return variable < 5 ? [HOLDS[variable]!, HOLDS[variable]!] : [0, -1];
}

export function dependsOn(table: Int32Array, at: number, variable: number): boolean {
  const low = table[at]!;
  const high = table[at + 1]!;
  if (variable === 5) return low !== high;
  const shift = 1 << variable;
  return (((low ^ (low >>> shift)) | (high ^ (high >>> shift))) & ~HOLDS[variable]!) !== 0;
}

/** Complements a variable, in place. */
export function flipVariable(table: Int32Array, at: number, variable: number): void {
  const low = table[at]!;
  const high = table[at + 1]!;
  const shift = 1 << variable;
  const holds = HOLDS[variable % 5]!;
  table[at] = variable === 5 ? high : ((low & holds) >>> shift) | ((low & ~holds) << shift);
  table[at + 1] = variable === 5 ? low : ((high & holds) >>> shift) | ((high & ~holds) << shift);
}

/** Exchanges two variables, in place. `first` is the lesser. */
export function swapVariables(table: Int32Array, at: number, first: number, second: number): void {
  const low = table[at]!;
  const high = table[at + 1]!;
  const holds = HOLDS[first]!;
  if (second === 5) {
    const shift = 1 << first;
    table[at] = (low & ~holds) | ((high & ~holds) << shift);
    table[at + 1] = (high & holds) | ((low & holds) >>> shift);
    return;
  }
  const shift = (1 << second) - (1 << first);
  const moving = holds & ~HOLDS[second]!;
  const staying = ~(moving | (moving << shift));
  table[at] = (low & staying) | ((low & moving) << shift) | ((low >>> shift) & moving);
  table[at + 1] = (high & staying) | ((high & moving) << shift) | ((high >>> shift) & moving);
}
