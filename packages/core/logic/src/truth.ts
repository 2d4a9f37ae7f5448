/** Where each of the variables 0 to 4 is 1. */
const HOLDS = Int32Array.of(0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000);

/** One word of a variable's truth table, in which variable 0 changes fastest. */
export function variableWord(variable: number, word: number): number {
  return variable < 5 ? HOLDS[variable]! : -((word >> (variable - 5)) & 1);
}

/** The words in a truth table. One of fewer than five variables repeats to fill its word. */
export const truthWidth = (variables: number): number => (variables > 5 ? 1 << (variables - 5) : 1);
