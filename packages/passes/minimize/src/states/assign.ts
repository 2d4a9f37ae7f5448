/**
 * Gives the states of a machine their codes.
 *
 * To save terms, it uses the fewest bits. Minimizing the one-hot machine shows which states act alike; a set of them
 * takes one term if no other state's code lies in the cube that theirs span (De Micheli, Brayton and
 * Sangiovanni-Vincentelli, 1985). Annealing meets such wishes, and then real minimizations judge further changes.
 */
import { binaryCodes, encodeStates, type StateTable } from '@decksmith/logic';
import { Random } from '@decksmith/source';
import { minimize } from '../minimize.ts';
import type { Effort } from '../plans.ts';
import { Work } from '../work.ts';
import { annealCodes, wishesOf } from './wishes.ts';

export type Encoding = 'given' | 'binary' | 'gray' | 'one-hot' | 'auto';

const WORK = { fast: 2e7, default: 2.5e8, best: 6e9 };
/** How much nearness of related states counts beside the sets, in the starts that are tried in turn. */
const BLENDS = [0.3, 1, 0.1, 3];
/** Changes without a gain after which it stops, for each state and bit. */
const PATIENCE = { fast: 1, default: 8, best: 200 };

/** For `given`, the machine must have codes. */
export function assignStates(machine: StateTable, encoding: Encoding, effort: Effort = 'default'): readonly string[] {
  const { states } = machine;
  switch (encoding) {
    case 'given':
      return machine.codes!;
    case 'binary':
      return binaryCodes(states.length);
    case 'gray':
      return binaryCodes(states.length).map((_, state, codes) =>
        (state ^ (state >> 1)).toString(2).padStart(codes[0]!.length, '0'),
      );
    case 'one-hot':
      return oneHotCodes(states.length);
    case 'auto':
      return chosenCodes(machine, effort);
  }
}

const oneHotCodes = (count: number): string[] =>
  Array.from({ length: count }, (_, state) => `${'0'.repeat(count - 1 - state)}1${'0'.repeat(state)}`);

function chosenCodes(machine: StateTable, effort: Effort): string[] {
  const count = machine.states.length;
  const bits = binaryCodes(count)[0]!.length;
  const [work, random] = [new Work(), new Random(1)];
  const texts = (codes: readonly number[]): string[] => codes.map((code) => code.toString(2).padStart(bits, '0'));
  let [best, least] = [[] as number[], Infinity];
  const attempt = (codes: number[]): boolean => {
    const { output, stats } = minimize(encodeStates(machine, texts(codes)).logic, { effort: 'fast' });
    work.spent += stats.work + 300 * machine.rows.length;
    const cost =
      output.size +
      (output.totalLiterals() + output.totalConnections()) / (1 + output.size * (output.inputs + output.outputs));
    const isBetter = cost < least;
    if (cost <= least) [best, least] = [codes, cost];
    return isBetter;
  };

  const plain = [...machine.states.keys()];
  attempt(plain);
  if (machine.codes?.[0]!.length === bits) attempt(machine.codes.map((code) => parseInt(code, 2)));
  const wishes = wishesOf(machine, work);
  for (let start = 0; start === 0 || (work.spent < WORK[effort] / 2 && start < PATIENCE[effort] * bits); start++)
    attempt(annealCodes(wishes, bits, BLENDS[start % BLENDS.length]!, WORK[effort] / 50, work, random));

  for (let idle = 0; idle < PATIENCE[effort] * count * bits && work.spent < WORK[effort]; idle++) {
    const own = random.pick(best);
    const other = random.chance(0.6) ? own ^ (1 << random.below(bits)) : random.below(1 << bits);
    const isTurn = random.chance(2 / (count + 2));
    if (
      own !== other &&
      attempt(best.map((code) => (isTurn || code === own || code === other ? code ^ own ^ other : code)))
    )
      idle = 0;
  }
  // The estimates were quick, so the result must also beat plain numbering in earnest.
  const [chosen, numbered] = [best, plain].map(
    (codes) => minimize(encodeStates(machine, texts(codes)).logic).output.size,
  );
  return texts(chosen! <= numbered! ? best : plain);
}
