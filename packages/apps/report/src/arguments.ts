/** Turns what the library is given into what the job takes. */
import type { Design, Dump, ReadOptions, Source } from '@decksmith/pipeline';
import { inputFormatOf } from '@decksmith/pipeline/internal';
import { choice, designOf, fileOf, inputOf, optimizeSettings, PAIR_ORDERS, textOf } from '@decksmith/pipeline/library';
import { once, UsageError } from '@decksmith/source';
import { type Findings, type Settings, type Subject, VIEWS } from './job/findings.ts';
import { gather } from './job/gather.ts';
import type { ReportOptions } from './types.ts';

export const findingsOf = (given: Source | Dump | Design, options: ReportOptions): Findings =>
  gather(subjectOf(given, options), settingsOf(options));

function subjectOf(given: Source | Dump | Design, options: ReadOptions): Subject {
  if (typeof given !== 'object' || given === null) throw new UsageError('give a source or a design');
  const isDesign = 'warnings' in given;
  const sources = isDesign ? [...(inputOf(given).sources ?? [])] : [];
  const input = once(() => {
    if (isDesign) return inputOf(given);
    const file = textOf(given);
    const from = options.from ?? (inputFormatOf(file) as NonNullable<ReadOptions['from']>);
    const isBinary = from === 'dump' || from === 'aiger';
    return inputOf(designOf(isBinary ? given : file, { ...options, from }, (job) => job(), sources));
  });
  return {
    read: () => input().logic ?? input().imported ?? input().loaded(),
    asDeck: () => input().loaded(),
    files: () => (sources.length ? sources.map(textOf) : [input().loaded().design.blocks[0]!.span.file]),
  };
}

function settingsOf(options: ReportOptions): Settings {
  const { views, modular, invertedOutputs, outputBuffers, limits, device, split, maxArrays, cycles, watch } = options;
  const file = (source: Source | undefined) => source && fileOf(source);
  if (views !== undefined && !Array.isArray(views as unknown)) throw new UsageError('views is a list of names');
  const common = optimizeSettings(options);
  const { check, seed, memory, effort, reset } = common;
  return {
    views: views?.map((view) => choice(view, VIEWS)),
    synthesis: {
      ...common,
      library: file(options.library),
      clocking: choice(options.clocking, ['enable', 'gated']),
      modular,
      invertedOutputs,
      outputBuffers,
    },
    arrays: {
      ...{ check, seed, memory, effort, limits, device, split, maxArrays },
      reset: reset === 'sync' ? reset : 'none',
      pins: file(options.pins),
      scope: choice(options.scope, ['all', 'control']),
      powerUp: choice(options.powerUp, ['keep', 'any']),
      pairOrder: choice(options.pairOrder, PAIR_ORDERS),
    },
    waves: { stimulus: file(options.stimulus), commands: file(options.commands), cycles, watch, seed },
  };
}
