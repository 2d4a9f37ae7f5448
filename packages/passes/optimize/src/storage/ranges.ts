/** The values that a register can take, whatever the inputs and the other registers are. */
import { type FacilityId, groupBy } from '@decksmith/ir';
import { Aig, type Flop, type Literal, type Shell, signalsOf, type ValueRange } from '@decksmith/logic';
import { withSolver } from '@decksmith/sat';
import { Random } from '@decksmith/source';
import { type Constraint, inputsOf } from '../circuit.ts';

/** Beyond those that are given. */
const MOST_VALUES = 256;
const MOST_WITNESSES = 64;
const MOST_GATES = 20_000;
const CONFLICTS = 2000;

const registersOf = ({ flops }: Shell): Map<FacilityId, Flop[]> =>
  groupBy(
    flops.filter(({ word }) => word === undefined),
    ({ facility }) => facility,
  );

const bitOf = (value: bigint, offset: number): number => Number((value >> BigInt(offset)) & 1n);
const valueOf = (flops: readonly Flop[], isHigh: (flop: Flop, at: number) => boolean): bigint =>
  flops.reduce((value, flop, at) => (isHigh(flop, at) ? value | (1n << BigInt(flop.offset)) : value), 0n);

/** The bits in which some of the values differ. */
export const varyingBits = (values: Iterable<bigint>, start: bigint): bigint =>
  [...values].reduce((bits, value) => bits | (value ^ start), 0n);

/**
 * @param codes For each register whose unused values are wanted, the values to count as used. Any other register gets a
 * range only if that shows some of its bits, and not all, to be constant.
 */
export function findRanges(aig: Aig, shell: Shell, codes: ReadonlyMap<FacilityId, readonly bigint[]>): ValueRange[] {
  return [...registersOf(shell)].flatMap(([facility, flops]) => {
    const mask = valueOf(flops, () => true);
    const start = valueOf(flops, ({ initial }) => initial);
    const given = codes.get(facility);
    const values = new Set([start, ...(given ?? []).map((code) => code & mask)]);
    const most = values.size + MOST_VALUES;
    const isUseful = (): boolean =>
      values.size <= most && (given ? values.size < 2 ** flops.length : varyingBits(values, start) !== mask);
    const cone = flops.length > 1 && isUseful() ? coneOf(aig, flops) : undefined;
    return cone && close(cone, flops, values, isUseful) && (given || values.size > 1)
      ? [{ facility, mask, values: [...values] }]
      : [];
  });
}

/** The next values of some flip-flops, in a graph whose first inputs are their outputs. */
interface Cone {
  readonly aig: Aig;
  readonly nexts: readonly Literal[];
}

function coneOf({ left, right }: Aig, flops: readonly Flop[]): Cone | undefined {
  const aig = new Aig();
  const images = new Map(flops.map(({ output }) => [output >> 1, aig.addInput()])).set(0, 0);
  const image = (literal: Literal): Literal => images.get(literal >> 1)! ^ (literal & 1);
  for (const stack = flops.map(({ next }) => next >> 1); stack.length > 0;) {
    const node = stack.at(-1)!;
    if (images.size + stack.length > MOST_GATES) return undefined;
    if (images.has(node)) stack.pop();
    else if (left[node]! < 0) images.set(node, aig.addInput());
    else if (!images.has(left[node]! >> 1)) stack.push(left[node]! >> 1);
    else if (!images.has(right[node]! >> 1)) stack.push(right[node]! >> 1);
    else images.set(node, aig.and(image(left[node]!), image(right[node]!)));
  }
  return { aig, nexts: flops.map(({ next }) => image(next)) };
}

/** Adds the values that can follow, by simulation and then by the solver. True once it has proved that no more can. */
function close({ aig, nexts }: Cone, flops: readonly Flop[], values: Set<bigint>, isUseful: () => boolean): boolean {
  const random = new Random(1);
  const inputs = [...Array(aig.size).keys()].filter((node) => node > 0 && !aig.isAnd(node));
  let words = new Int32Array(aig.size);
  const addFollowers = (lanes: number): void => {
    aig.simulate(words);
    for (let lane = 0; lane < lanes; lane++)
      values.add(valueOf(flops, (_, at) => (((words[nexts[at]! >> 1]! >> lane) ^ nexts[at]!) & 1) === 1));
  };
  const isAmong = (bits: readonly Literal[]): Literal =>
    aig.all(
      'or',
      [...values].map((value) =>
        aig.all(
          'and',
          bits.map((bit, at) => bit ^ 1 ^ bitOf(value, flops[at]!.offset)),
        ),
      ),
    );

  return withSolver(aig, (solver) => {
    const tried = new Set<bigint>();
    for (let witnesses = 0; witnesses < MOST_WITNESSES; witnesses++) {
      for (const value of values) {
        if (!isUseful()) return false;
        if (tried.has(value)) continue;
        tried.add(value);
        for (const input of inputs)
          words[input] = input > flops.length ? random.word() : -bitOf(value, flops[input - 1]!.offset);
        addFollowers(32);
      }
      const answer = solver.canHold([isAmong(flops.map((_, at) => 2 * at + 2)), isAmong(nexts) ^ 1], CONFLICTS);
      if (answer !== 'yes') return answer === 'no';
      words = new Int32Array(aig.size);
      for (const literal of solver.witness()) words[literal >> 1] = (literal & 1) - 1;
      addFollowers(1);
    }
    return false;
  });
}

/**
 * Ranges as constraints on a circuit over a shell's sources.
 * @param complemented The inputs that have the complement of their flip-flop's bit.
 */
export function constraintsOf(
  shell: Shell,
  ranges: readonly ValueRange[],
  complemented?: ReadonlySet<number>,
): Constraint[] {
  const nodeOf = inputsOf(signalsOf(shell).sources);
  const registers = registersOf(shell);
  return ranges.map(({ facility, mask, values }) => {
    const flops = (registers.get(facility) ?? []).filter(({ offset }) => bitOf(mask, offset));
    const nodes = flops.map(({ output }) => nodeOf.get(output)!);
    const packed = (value: bigint): bigint =>
      flops.reduce(
        (bits, { offset }, at) =>
          bits | (BigInt(bitOf(value, offset) ^ +!!complemented?.has(nodes[at]!)) << BigInt(at)),
        0n,
      );
    return { nodes, values: values.map(packed) };
  });
}
