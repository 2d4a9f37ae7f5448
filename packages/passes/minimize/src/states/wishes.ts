/** What a machine wants of its codes, and a search for codes that grant it. */
import { countBits, Cover, CubeIndex, listLiterals, ONE, type StateTable } from '@decksmith/logic';
import type { Random } from '@decksmith/source';
import { minimize } from '../minimize.ts';
import type { Work } from '../work.ts';

export interface Wishes {
  /** Sets of states whose codes should span a cube of their own, with the terms that depend on it. */
  readonly sets: readonly { readonly states: readonly number[]; readonly weight: number }[];
  /** For each state, the others whose codes should be near, with weights. */
  readonly neighbours: readonly ReadonlyMap<number, number>[];
  /** For each state, the terms that lead to it. A code with few ones needs few of them. */
  readonly arrivals: readonly number[];
}

/** One-hot covers grow with the square of the states. Larger machines are coded by their transitions alone. */
const MOST_SYMBOLIC = 512;

export function wishesOf(machine: StateTable, work: Work): Wishes {
  const count = machine.states.length;
  const terms =
    count <= MOST_SYMBOLIC
      ? symbolicTerms(machine, work)
      : machine.rows.map(({ from, to }) => ({ states: [from], to }));
  const sets = new Map<string, { states: number[]; weight: number }>();
  const arrivals = Array<number>(count).fill(0);
  const [successors, predecessors] = [0, 1].map(() => machine.states.map(() => new Set<number>())) as [
    Set<number>[],
    Set<number>[],
  ];
  for (const { states, to } of terms) {
    if (states.length > 1 && states.length < count)
      sets.set(states.join(), { states, weight: 1 + (sets.get(states.join())?.weight ?? 0) });
    if (to === undefined) continue;
    arrivals[to]!++;
    for (const from of states) {
      successors[from]!.add(to);
      predecessors[to]!.add(from);
    }
  }
  const neighbours = machine.states.map(() => new Map<number, number>());
  for (const related of [...successors, ...predecessors].filter(({ size }) => size <= 32)) {
    for (const a of related)
      for (const b of related) if (a !== b) neighbours[a]!.set(b, (neighbours[a]!.get(b) ?? 0) + 1 / related.size);
  }
  return { sets: [...sets.values()], neighbours, arrivals };
}

/** The terms of the minimized one-hot machine: the states in which each is needed, and a state that it leads to. */
function symbolicTerms(
  { inputs, outputs, states, rows }: StateTable,
  work: Work,
): { states: number[]; to: number | undefined }[] {
  const on = new Cover(inputs.length + states.length, states.length + outputs.length, rows.length);
  const off = on.like(rows.length);
  for (const row of rows) {
    const cube = on.addProduct(row.inputs + '0'.repeat(states.length));
    on.setInput(cube, inputs.length + row.from, ONE);
    off.add(on.cube(cube));
    if (row.to !== undefined) states.forEach((_, state) => (state === row.to ? on : off).setOutput(cube, state, true));
    [...row.outputs].forEach(
      (sign, output) => sign !== '-' && (sign === '1' ? on : off).setOutput(cube, states.length + output, true),
    );
  }
  const { output: cover, stats } = minimize({ on, off }, { effort: 'fast' });
  work.spent += stats.work / 4;
  const [index, literals] = [new CubeIndex(on), new Int32Array(on.inputs)];
  return cover.indices().map((cube) => {
    const count = listLiterals(cover.words, cube * cover.stride, cover.inputWords, literals);
    const fed = cover.outputsOf(cube);
    const served = fed.flatMap((output) =>
      Array.from(index.found.subarray(0, index.meeting(literals, count, output)), (row) => rows[row]!.from),
    );
    return { states: [...new Set(served)].sort((a, b) => a - b), to: fed.find((output) => output < states.length) };
  });
}

/** @param blend The weight of nearness and of few ones, beside that of the sets. */
export function annealCodes(
  { sets, neighbours, arrivals }: Wishes,
  bits: number,
  blend: number,
  allowance: number,
  work: Work,
  random: Random,
): number[] {
  const count = arrivals.length;
  /** The states past `count` stand for the unused codes. */
  const codes = random.shuffled(Array.from({ length: 1 << bits }, (_, code) => code));
  const setCost = (): number => {
    let cost = 0;
    for (const { states, weight } of sets) {
      const first = codes[states[0]!]!;
      let varying = 0;
      for (const state of states) varying |= codes[state]! ^ first;
      let strangers = -states.length;
      for (let state = 0; state < count; state++) if (((codes[state]! ^ first) & ~varying) === 0) strangers++;
      if (strangers > 0) cost += weight * (0.6 + Math.min(states.length - 1, Math.sqrt(strangers)) / 2.5);
    }
    return cost;
  };
  const ownCost = (state: number): number => {
    if (state >= count) return 0;
    let cost = arrivals[state]! * (countBits(codes[state]!) / bits + +(codes[state] !== 0));
    for (const [other, weight] of neighbours[state]!) cost += weight * countBits(codes[state]! ^ codes[other]!);
    return (blend * cost) / 2;
  };

  const stepWork = 300 + sets.length * count;
  const steps = Math.min(300 * count, allowance / stepWork);
  work.spent += steps * stepWork;
  for (let [step, current] = [0, setCost()]; step < steps; step++) {
    const [a, b] = [random.below(count), random.below(codes.length)];
    const before = current + ownCost(a) + ownCost(b);
    [codes[a], codes[b]] = [codes[b]!, codes[a]!];
    const next = setCost();
    if (random.chance(Math.exp((before - next - ownCost(a) - ownCost(b)) / (0.02 + (1 - step / steps) ** 2))))
      current = next;
    else [codes[a], codes[b]] = [codes[b], codes[a]];
  }
  return codes.slice(0, count);
}
