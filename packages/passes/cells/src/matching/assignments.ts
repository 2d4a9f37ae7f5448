/**
 * Finds the literals that turn a wiring's function into another, by giving its variables literals one at a time while
 * the counts of ones still agree.
 */
import { countBits } from '@decksmith/logic';
import { applied, binatesOf, literalWord, onesWith, type Truth } from './truth.ts';
import type { Wiring } from './wirings.ts';

/** Assignments that are tried for one function and wiring. */
const PATIENCE = 400;
/** The same where XORs make the counts of ones tell little. */
const PATIENCE_WITH_XORS = 20_000;

interface Guide {
  /** For each variable: the literal of it that is followed, the ones under that and all before it, and under it alone. */
  readonly steps: readonly { readonly side: number; readonly ones: number; readonly allOnes: number }[];
  /** Whether another assignment can need other literals. It cannot if each variable's polarity is settled. */
  readonly isAmbiguous: boolean;
}

const guides = new WeakMap<Wiring, Guide>();

function guideOf({ truth, variables, pins }: Wiring): Guide {
  const steps = [];
  let part = truth;
  for (let variable = 0; variable < variables; variable++) {
    // The side that has more ones tells more.
    const side = onesWith(part, 2 * variable) >= onesWith(part, 2 * variable + 1) ? 0 : 1;
    const literal = 2 * variable + side;
    steps.push({ side, ones: onesWith(part, literal), allOnes: onesWith(truth, literal) });
    part = part.map((bits, word) => bits & literalWord(literal, word));
  }
  const binates = binatesOf(truth, variables);
  return { steps, isAmbiguous: pins.some((pin) => (binates >> (pin >> 1)) & 1 && !pins.includes(pin ^ 1)) };
}

export function eachAssignment(wiring: Wiring, truth: Truth, found: (literals: readonly number[]) => void): void {
  if (!guides.has(wiring)) guides.set(wiring, guideOf(wiring));
  const { steps, isAmbiguous } = guides.get(wiring)!;
  const { variables } = wiring;
  const width = truth.length;
  const words: number[] = [];
  const allOnes: number[] = [];
  for (let literal = 0; literal < 2 * variables; literal++) {
    allOnes.push(onesWith(truth, literal));
    for (let word = 0; word < width; word++) words.push(literalWord(literal, word));
  }
  /** For each step, the table under the literals so far. */
  const parts = [...truth];
  const literals: number[] = [];
  let patience = isAmbiguous ? PATIENCE_WITH_XORS : PATIENCE;

  const assign = (at: number, taken: number): void => {
    if (at === variables) {
      if (
        truth.some(
          (bits, word) =>
            bits !==
            applied(
              wiring.truth,
              literals.map((literal) => words[literal * width + word]!),
            ),
        )
      )
        return;
      found(literals);
      if (!isAmbiguous) patience = 0;
      return;
    }
    const step = steps[at]!;
    for (let literal = 0; literal < 2 * variables && patience > 0; literal++) {
      if ((taken >> (literal >> 1)) & 1 || allOnes[literal] !== step.allOnes) continue;
      let ones = 0;
      for (let word = 0; word < width; word++)
        ones += countBits(
          (parts[(at + 1) * width + word] = parts[at * width + word]! & words[literal * width + word]!),
        );
      if (ones !== step.ones) continue;
      patience--;
      literals[at] = literal ^ step.side;
      assign(at + 1, taken | (1 << (literal >> 1)));
    }
  };
  assign(0, 0);
}
