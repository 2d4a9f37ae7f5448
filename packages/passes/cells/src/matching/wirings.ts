/** The ways to wire a cell: with a net for each pin, or with some pins tied to another's net or to its complement. */
import { type Cell, evaluateFormula } from '@decksmith/logic';
import { literalWord, onesIn, onesWith, supportOf, type Truth, truthOf } from './truth.ts';

export interface Wiring {
  /** The cell's index. */
  readonly kind: number;
  /** The literal on each pin. */
  readonly pins: readonly number[];
  readonly variables: number;
  readonly truth: Truth;
  readonly profile: string;
}

/** A cell of more inputs than this gets only one tie. More seldom pay, and their functions take long to tell apart. */
const FREELY_TIED = 4;

/** None if the cell ignores one of its pins. */
export function wiringsOf(cell: Cell, kind: number): Wiring[] {
  const wirings: Wiring[] = [];
  const seen = new Set<string>();
  const add = (pins: readonly number[], variables: number): void => {
    const truth = truthOf(variables, (word) => evaluateFormula(cell.formula, (pin) => literalWord(pins[pin]!, word)));
    if (supportOf(truth) !== (1 << variables) - 1) return;
    const profile = profileOf(truth, variables);
    const key = `${new Set(pins).size} ${profile}`;
    if (!seen.has(key)) wirings.push({ kind, pins, variables, truth, profile });
    seen.add(key);
  };
  const count = cell.inputs.length;
  add(
    cell.inputs.map((_, pin) => 2 * pin),
    count,
  );
  for (const { pins, variables } of wirings) {
    if (variables < count && count > FREELY_TIED) break;
    for (let gone = 1; gone < variables; gone++) {
      for (let literal = 0; literal < 2 * gone; literal++)
        add(
          pins.map((pin) => (pin >> 1 === gone ? literal ^ (pin & 1) : pin >> 1 > gone ? pin - 2 : pin)),
          variables - 1,
        );
    }
  }
  return wirings;
}

export function profileOf(truth: Truth, variables: number): string {
  const ones = onesIn(truth);
  const biases: number[] = [];
  for (let variable = 0; variable < variables; variable++)
    biases.push(Math.abs(2 * onesWith(truth, 2 * variable) - ones));
  return `${ones} ${biases.sort().join()}`;
}
