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
/** A design with more bits than this is only read. Its jobs would rightly take seconds. */
const MOST_BITS = 1000;

const stepper = once(() => fileOf(fixture('ddl/library/stepper.ddl')));
const codes = once(() => fileOf(fixture('isps/wren-codes.isp')));

/**
 * No name in a mutant leads to the disk: a deck finds only one library, one required file, and itself.
 * @param from Without it, the format is recognized.
 */
export function inputIn(sample: Sample, from?: string, triesRepairs = false): Input {
  const file = fileOf(sample);
  const include = (name: string): SourceFile | undefined => [codes(), file].find((one) => one.name === name);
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

function jobsOn(deck: Loaded): (() => unknown)[] {
  if (deck.design.facilities.reduce((bits, { width }) => bits + width, 0) > MOST_BITS) return [];
  const build = (): void => {
    listEquations(deck);
    bitBlast(translate(hardwareOf(deck)).output, { reset: 'sync' });
  };
  const jobs = [build, () => run(deck), () => convert(deck), () => convertToHol(deck), () => romOf(deck, undefined)];
  // Each job takes a second or so to give up on an endless loop, so with routines the first refusal ends them all.
  return deck.design.routines?.length ? [() => jobs.forEach((job) => job())] : jobs;
}

type Drive = Omit<Parameters<typeof simulate>[1], 'cycles'>;

/** Reads what drives a deck, and leaves a few cycles of each run for later. */
export function driven(deck: Loaded, drive: Drive): { diagnostics: readonly Diagnostic[]; onward: (() => unknown)[] } {
  const { runs, diagnostics } = simulate(deck, { ...drive, cycles: CYCLES });
  return { diagnostics, onward: runs.map((one) => () => [...one.run().events]) };
}

function run(deck: Loaded): void {
  for (const job of driven(deck, {}).onward) job();
}
