/**
 * Finds flip-flops that are constant, or that repeat another. A run from the start suggests them, and induction proves
 * them (van Eijk, "Sequential Equivalence Checking Based on Structural Similarities").
 *
 * A register that only passes its own bits around never leaves its starting value either. But a deck has such a register
 * so that it can be loaded from outside, and so a constant must hold by itself or through other constants.
 */
import { groupBy } from '@decksmith/ir';
import { type Aig, type Flop, hasAsyncReset, type Literal, type Network, signalsOf } from '@decksmith/logic';
import { withSolver } from '@decksmith/sat';
import { Random } from '@decksmith/source';
import { type Stand, substituted } from './substitute.ts';

const { imul } = Math;

const CYCLES = 48;
const WORDS = 8;
const CONFLICTS = 200;
/** Nodes times rounds of induction. */
const WORK = 4e6;

const roundsFor = ({ aig }: Network): number => 8 + WORK / aig.size;

/** For each flip-flop, a hash of when it was away from its starting value: 0 for never. */
export function historiesOf({ aig, shell }: Network): Map<Flop, number> {
  const { flops, reset } = shell;
  const random = new Random(1);
  const { sources } = signalsOf({ ...shell, flops: [] });
  const values = new Int32Array(aig.size);
  const states = Int32Array.from(flops, ({ initial, uninitialized, word }) =>
    uninitialized || word !== undefined ? random.word() : -Number(initial),
  );
  const hashes = new Int32Array(flops.length);
  for (let cycle = 0; cycle < CYCLES; cycle++) {
    for (const source of sources) values[source >> 1] = random.word();
    if (reset) values[reset.signal >> 1] = 0;
    flops.forEach(({ output }, at) => (values[output >> 1] = states[at]!));
    aig.simulate(values);
    flops.forEach(({ next, initial }, at) => {
      states[at] = values[next >> 1]! ^ -(next & 1);
      const hash = imul(hashes[at]! ^ states[at] ^ -Number(initial), 0x9e3779b1);
      hashes[at] = hash ^ (hash >>> 15);
    });
  }
  return new Map(flops.map((flop, at) => [flop, hashes[at]!]));
}

/** A hash of each literal's values on random patterns: 0 for a literal that was always 0. */
function samplesOf(aig: Aig, literals: readonly Literal[]): Int32Array {
  const random = new Random(1);
  const values = new Int32Array(aig.size);
  const hashes = new Int32Array(literals.length);
  for (let word = 0; word < WORDS; word++) {
    for (let node = 1; node < aig.size; node++)
      if (!aig.isAnd(node))
        values[node] =
          word & 1
            ? random.word()
            : word & 2
              ? random.word() | random.word() | random.word()
              : random.word() & random.word();
    aig.simulate(values);
    literals.forEach(
      (literal, at) =>
        (hashes[at] = imul(hashes[at]! ^ (hashes[at]! >>> 15) ^ values[literal >> 1]! ^ -(literal & 1), 0x9e3779b1)),
    );
  }
  return hashes;
}

/** @param candidates Flip-flops that did not change in the run. */
export function findConstants(network: Network, candidates: readonly Flop[]): Map<Flop, Stand> {
  const stands = new Map<Flop, Stand>();
  let open = candidates;
  for (let round = 0, known = -1; open.length > 0 && stands.size > known && round < roundsFor(network); round++) {
    known = stands.size;
    const { aig, image } = substituted(network, stands);
    const leaving = open.map(({ output, next, initial }) => aig.and(image(output) ^ +!initial, image(next) ^ +initial));
    const samples = samplesOf(aig, leaving);
    withSolver(aig, (solver) => {
      open.forEach((flop, at) => {
        if (samples[at] === 0 && solver.canHold([leaving[at]!], CONFLICTS) === 'no')
          stands.set(flop, { source: undefined, flip: +flop.initial });
      });
    });
    open = open.filter((flop) => !stands.has(flop));
  }
  return stands;
}

/** @param keyOf Only flip-flops with one key can stand for one another. */
export function findDuplicates(
  network: Network,
  candidates: readonly Flop[],
  keyOf: (flop: Flop) => string,
): Map<Flop, Stand> {
  const isClass = (members: readonly Flop[]): boolean => members.length > 1;
  let classes = [
    ...groupBy(candidates, (flop) => `${keyOf(flop)} ${hasAsyncReset(network.shell, flop)}`).values(),
  ].filter(isClass);
  for (let round = 0; classes.length > 0 && round < roundsFor(network); round++) {
    const stands = new Map<Flop, Stand>();
    for (const [source, ...others] of classes)
      for (const flop of others) stands.set(flop, { source, flip: +(flop.initial !== source!.initial) });
    const { aig, image } = substituted(network, stands);
    const awayOf = ({ next, initial }: Flop): Literal => image(next) ^ +initial;
    const members = classes.flat();
    const samples = samplesOf(aig, members.map(awayOf));
    let at = 0;
    const refined = withSolver(aig, (solver) =>
      classes
        .flatMap((flops) => [...groupBy(flops, () => samples[at++]).values()])
        .flatMap((flops) => {
          const agrees = (flop: Flop): boolean => solver.canDiffer(awayOf(flop), awayOf(flops[0]!), CONFLICTS) === 'no';
          return [...groupBy(flops, (flop) => (agrees(flop) ? -1 : awayOf(flop))).values()];
        }),
    );
    if (refined.length === classes.length) return stands;
    classes = refined.filter(isClass);
  }
  return new Map();
}
