/** Turns what the library is given into what the job takes. */
import type { Design, Dump, ReadOptions, Source } from '@decksmith/pipeline';
import { Registry } from '@decksmith/pipeline/internal';
import { choice, designOf, fileOf, inputOf, mappingSettings, PAIR_ORDERS } from '@decksmith/pipeline/library';
import { once, UsageError } from '@decksmith/source';
import { type Findings, type Settings, type Subject, VIEWS } from './job/findings.ts';
import { gather } from './job/gather.ts';
import type { ReportOptions } from './types.ts';

export function findingsOf(given: Source | Dump | Design, options: ReportOptions): Findings {
  if (typeof given !== 'object' || given === null) throw new UsageError('give a source or a design');
  const registry = 'warnings' in given ? inputOf(given).registry : new Registry(options.plugins);
  return gather(subjectOf(given, options), settingsOf(options, registry));
}

function subjectOf(given: Source | Dump | Design, options: ReadOptions): Subject {
  const sources = 'warnings' in given ? [...inputOf(given).sources] : [];
  const behind = once(() => inputOf('warnings' in given ? given : designOf(given, options, (job) => job(), sources)));
  return { read: () => behind().input, asDeck: () => behind().loaded(), files: () => sources };
}

function settingsOf(options: ReportOptions, registry: Registry): Settings {
  const { views, modular, limits, device, split, maxArrays, cycles, watch } = options;
  const file = (source: Source | Dump | undefined) => source && fileOf(source, options.charset);
  if (views && typeof views.map !== 'function') throw new UsageError('views is a list of names');
  const common = mappingSettings(options);
  const { check, seed, memory, effort, reset } = common;
  return {
    views: views?.map((view) => choice(view, VIEWS)),
    synthesis: { ...common, modular, registry },
    arrays: {
      ...{ check, seed, memory, effort, limits, device, split, maxArrays, registry },
      reset: reset === 'sync' ? reset : 'none',
      pins: file(options.pins),
      scope: choice(options.scope, ['all', 'control']),
      powerUp: choice(options.powerUp, ['keep', 'any']),
      pairOrder: choice(options.pairOrder, PAIR_ORDERS),
    },
    waves: { stimulus: file(options.stimulus), commands: file(options.commands), cycles, watch, seed },
  };
}
