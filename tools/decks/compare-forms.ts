import { bitBlast } from '@decksmith/bitblast';
import { mapToCells } from '@decksmith/cells';
import { writeListing } from '@decksmith/format-equations';
import { cadatLibrary } from '@decksmith/format-library';
import { type Design, wholeOf } from '@decksmith/ir';
import { DEVICES, netlistAsNetwork, type Network, type PlaArray } from '@decksmith/logic';
import { readDeck } from '@decksmith/parser-ddl';
import { listEquations, load, type Loaded, plaFromDeck } from '@decksmith/pipeline/internal';
import { Simulator } from '@decksmith/sim';
import { Random, SourceFile } from '@decksmith/source';
import { PASS_TITLES, translate, translateThrough } from '@decksmith/translate';
import { checkAgainstSource } from '@decksmith/verify';

const CYCLES = 40;
const library = cadatLibrary();

/**
 * Takes a deck through every form and compares each with the Design: the result of each pass, one pass's listing
 * and the minimized one read back as decks, the Network, the Netlist and the PLA program. The seed picks the stimulus and the options.
 * Returns the disagreements.
 */
export function compareForms(text: string, seed: number): string[] {
  const random = new Random(seed);
  const loaded = load(new SourceFile('deck', text));
  const { design, notation } = loaded;
  const problems: string[] = [];
  const expected = traceOf(design, design, seed);
  const compareDesign = (form: string, other: Design): void => {
    const cycle = traceOf(other, design, seed).findIndex((row, index) => row !== expected[index]);
    if (cycle >= 0) problems.push(`${form} differs in cycle ${cycle}`);
  };
  const compareNetwork = (form: string, network: Network): void => {
    const { mismatch } = checkAgainstSource(design, network, { seed, cycles: 160 });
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
  compareNetwork('the netlist', netlistAsNetwork(mapToCells(network, library).output));
  const minimized = listEquations(loaded, { minimize: true });
  compareDesign('the minimized listing', readDeck(new SourceFile('listing', minimized)).design);
  return [...problems, ...tryArrays(loaded, options.memory, random)];
}

/** The job checks its own result, and throws if that fails. */
function tryArrays(loaded: Loaded, memory: 'ports' | 'flops', random: Random): string[] {
  const limits = {
    inputs: random.pick([2, 3, 5, 16, 20]),
    terms: random.pick([1, 2, 4, 12, 48]),
    outputs: random.pick([1, 3, 8]),
  };
  const { program } = plaFromDeck(loaded, {
    ...(random.chance(0.5) ? { limits } : { device: random.pick(Object.keys(DEVICES)) }),
    memory,
    scope: random.pick(['all', 'all', 'control'] as const),
    reset: random.pick(['sync', 'none'] as const),
    effort: random.pick(['fast', 'fast', 'fast', 'default'] as const),
    cycles: 160,
  });
  const isTooLarge = ({ inputs, outputs, cover }: PlaArray): boolean =>
    inputs.length > limits.inputs || cover.size > limits.terms || outputs.length > limits.outputs;
  return !program.device && program.arrays.some(isTooLarge) ? ['an array passes its limits'] : [];
}

/** The outputs of `ports`, as `design` computes them from random values of its inputs. Facilities match by name. */
function traceOf(design: Design, ports: Design, seed: number): string[] {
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
