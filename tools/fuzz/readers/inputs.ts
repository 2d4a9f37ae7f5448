/** The readers of what a command takes as its FILE. */
import { bitBlast } from '@decksmith/bitblast';
import {
  checkCommands,
  convert,
  convertToHol,
  hardwareOf,
  type Input,
  listEquations,
  listLogic,
  type Loaded,
  logicAsDeck,
  netlistAsDeck,
  readInput,
  romOf,
  simulate,
  withOptions,
} from '@decksmith/pipeline/internal';
import { type Diagnostic, once, type SourceFile } from '@decksmith/source';
import { translate } from '@decksmith/translate';
import { fileOf, fixture, type Reading, type Sample } from './reader.ts';

const CYCLES = 4;

const stepper = once(() => fileOf(fixture('ddl/library/stepper.ddl')));
const codes = once(() => fileOf(fixture('isps/wren-codes.isp')));

/**
 * No name in a mutant leads to the disk: a deck finds only one library, one required file, and itself.
 * @param from Without it, the format is recognized.
 */
export function inputIn(sample: Sample, from?: string): Input {
  const file = fileOf(sample);
  const include = (name: string): SourceFile | undefined => [codes(), file].find((one) => one.name === name);
  // The search for damage reads a faulty deck up to 50 times, so only some mutants get it.
  const triesRepairs = sample.bytes.length % 32 === 0;
  return readInput(file, sample.bytes, { from, effort: 'fast', modules: () => [stepper()], include, triesRepairs });
}

export function deckIn(sample: Sample): Loaded {
  const input = inputIn(sample);
  if (!('design' in input)) throw new Error(`${sample.name} is no deck`);
  return input;
}

export function readingOf(input: Input): Reading {
  if ('design' in input) return { diagnostics: [...input.diagnostics, ...checkCommands(input)], onward: jobsOn(input) };
  const deck = (): Loaded => withOptions('network' in input ? netlistAsDeck(input) : logicAsDeck(input), {});
  const onward = [() => run(deck()), () => ('network' in input ? convert(deck()) : listLogic(input))];
  return { diagnostics: input.diagnostics, onward };
}

const jobsOn = (deck: Loaded): (() => unknown)[] => [
  () => run(deck),
  () => listEquations(deck),
  () => convert(deck),
  () => convertToHol(deck),
  () => bitBlast(translate(hardwareOf(deck)).output, { reset: 'sync' }),
  () => romOf(deck, undefined),
];

type Drive = Omit<Parameters<typeof simulate>[1], 'cycles'>;

/** Reads what drives a deck, and leaves a few cycles of each run for later. */
export function driven(deck: Loaded, drive: Drive): { diagnostics: readonly Diagnostic[]; onward: (() => unknown)[] } {
  const { runs, diagnostics } = simulate(deck, { ...drive, cycles: CYCLES });
  return { diagnostics, onward: runs.map((one) => () => [...one.run().events]) };
}

function run(deck: Loaded): void {
  for (const job of driven(deck, {}).onward) job();
}
