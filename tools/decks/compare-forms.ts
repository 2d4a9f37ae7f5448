import { bitBlast } from '@decksmith/bitblast';
import { writeListing } from '@decksmith/format-equations';
import { type Design, wholeOf } from '@decksmith/ir';
import { DEVICES } from '@decksmith/format-pla';
import type { Network, PlaArray } from '@decksmith/logic';
import { readDeck } from '@decksmith/parser-ddl';
import {
  type Checked,
  listEquations,
  load,
  type Loaded,
  optimize,
  plaFromDeck,
  prove,
  synthesize,
} from '@decksmith/pipeline/internal';
import { Simulator } from '@decksmith/sim';
import { Random, SourceFile } from '@decksmith/source';
import { PASS_TITLES, translate, translateThrough } from '@decksmith/translate';
import { checkAgainstSource } from '@decksmith/verify';
import { CLEAR_ONLY } from './clear-only.ts';
import { compareEngines } from './compare-engines.ts';

const CYCLES = 40;
const CHECK_CYCLES = 160;

/**
 * Takes a deck through every form and compares each with the Design: its compiled code, the result of each pass, one pass's listing
 * and the minimized one read back as decks, the Network, its optimized form, the Netlist and the PLA program. Returns
 * the disagreements.
 * @param seed Picks the stimulus and the options.
 * @param liberty The text of one more library to map onto.
 */
export function compareForms(text: string, seed: number, liberty: string): string[] {
  const random = new Random(seed);
  const loaded = load(new SourceFile('deck', text));
  const { design, notation = '1978' } = loaded;
  const problems = compareEngines(design, seed, CYCLES);
  const expected = traceOf(design, design, seed);
  const compareDesign = (form: string, other: Design): void => {
    const cycle = traceOf(other, design, seed).findIndex((row, index) => row !== expected[index]);
    if (cycle >= 0) problems.push(`${form} differs in cycle ${cycle}`);
  };
  const compareNetwork = (form: string, network: Network): void => {
    const { mismatch } = checkAgainstSource(design, network, { seed, cycles: CHECK_CYCLES });
    if (mismatch) problems.push(`${form} differs on ${mismatch.signal} in cycle ${mismatch.cycle}`);
  };

  for (let pass = 2; pass <= PASS_TITLES.length; pass++) compareDesign(`pass ${pass}`, translateThrough(design, pass));
  const pass = 1 + random.below(PASS_TITLES.length);
  const listing = writeListing(translateThrough(design, pass), { notation, title: 'Listing' });
  compareDesign(`the listing of pass ${pass}`, readDeck(new SourceFile('listing', listing)).design);

  const options = {
    reset: random.pick(['sync', 'async', 'none'] as const),
    memory: random.pick(['ports', 'ports', 'flops'] as const),
  };
  const { output: network } = bitBlast(translate(design).output, options);
  compareNetwork('the network', network);
  problems.push(...trySynthesis(loaded, liberty, random));
  // Each counterexample is replayed in the simulator, which throws if it disagrees.
  prove(loaded, undefined, { effort: 'fast' });
  const minimized = listEquations(loaded, { minimize: true });
  compareDesign('the minimized listing', readDeck(new SourceFile('listing', minimized)).design);
  return [...problems, ...tryArrays(loaded, options.memory, random)];
}

const unproved = (form: string, { verdict }: Checked): string[] =>
  verdict === 'proved' ? [] : [`${form} is not proved`];

/** The jobs check their own results, and throw if that fails. */
function trySynthesis(loaded: Loaded, liberty: string, random: Random): string[] {
  const anyOptions = () => ({
    goal: random.pick(['area', 'area', 'delay'] as const),
    effort: random.chance(0.85) ? ('fast' as const) : ('default' as const),
    encoding: random.chance(0.05) ? ('auto' as const) : random.pick(['given', 'binary', 'gray', 'one-hot'] as const),
    reset: random.pick(['sync', 'async', 'none'] as const),
    memory: random.pick(['ports', 'ports', 'flops'] as const),
    keepRegisters: random.chance(0.2),
    seed: 1 + random.below(1000),
    cycles: CHECK_CYCLES,
  });
  const optimized = optimize(loaded, anyOptions());
  const library = random.pick([undefined, liberty, CLEAR_ONLY]);
  const mapped = synthesize(loaded, {
    ...anyOptions(),
    library: library === undefined ? undefined : new SourceFile('library', library),
    clocking: random.pick(['enable', 'enable', 'gated'] as const),
    modular: random.chance(0.4),
    invertedOutputs: random.chance(0.8),
  });
  return [...unproved('the optimized logic', optimized.checked), ...unproved('the netlist', mapped.checked)];
}

/** The job checks its own result, and throws if that fails. */
function tryArrays(loaded: Loaded, memory: 'ports' | 'flops', random: Random): string[] {
  const limits = {
    inputs: random.pick([2, 3, 5, 16, 20]),
    terms: random.pick([1, 2, 4, 12, 48]),
    outputs: random.pick([1, 3, 8]),
  };
  const { program, checked } = plaFromDeck(loaded, {
    ...(random.chance(0.5) ? { limits } : { device: random.pick(DEVICES).name }),
    memory,
    scope: random.pick(['all', 'all', 'control'] as const),
    reset: random.pick(['sync', 'none'] as const),
    effort: random.pick(['fast', 'fast', 'fast', 'default'] as const),
    cycles: CHECK_CYCLES,
  });
  const isTooLarge = ({ inputs, outputs, cover }: PlaArray): boolean =>
    inputs.length > limits.inputs || cover.size > limits.terms || outputs.length > limits.outputs;
  return !program.device && program.arrays.some(isTooLarge)
    ? ['an array passes its limits']
    : unproved('the program', checked);
}

/** The outputs of `ports`, as `design` computes them from random values of its inputs. Facilities match by name. */
export function traceOf(design: Design, ports: Design, seed: number): string[] {
  const random = new Random(seed);
  const simulator = new Simulator(design);
  const idOf = (name: string): number =>
    design.facilities.findIndex((facility) => facility.name === name.toUpperCase());
  const inputs = ports.facilities
    .filter(({ kind }) => kind === 'input')
    .map(({ name, width }) => ({ id: idOf(name), width }));
  const outputs = ports.outputs.map(({ name }) => wholeOf(design, idOf(name)));
  return Array.from({ length: CYCLES }, () => {
    for (const { id, width } of inputs) simulator.put(id, random.bits(width));
    const row = outputs.map((output) => simulator.get(output)).join();
    simulator.step();
    return row;
  });
}
