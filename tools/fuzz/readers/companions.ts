/** The readers of what goes with a design: commands, properties, stimulus, names, pins and modules. */
import { Session } from '@decksmith/debug';
import { DEVICES, readPins } from '@decksmith/format-pla';
import { readCondition, readFormula } from '@decksmith/parser-property';
import {
  imageSettings,
  load,
  type Loaded,
  plaFromLogic,
  readLogic,
  toDebug,
  withFormat,
  withOptions,
} from '@decksmith/pipeline/internal';
import { type Diagnostic, once, type SourceFile, UsageError } from '@decksmith/source';
import { deckIn, driven, readingOf } from './inputs.ts';
import { fileOf, fixture, type Reading, type Sample } from './reader.ts';

const subject = once(() => deckIn(fixture('fuzz/subject.ddl')));
const withProcesses = once(() => deckIn(fixture('isps/gcd.isp')));
const withSymbols = once(() => deckIn(fixture('ella/shared.ella')));
const caller = once(() => fileOf(fixture('fuzz/caller.ddl')));
const table = once(() => readLogic('pla', fileOf(fixture('cmos/nand.pla')), undefined));

/** A seed says by its name if it needs another design than the usual one. */
const subjectOf = ({ name }: Sample): Loaded =>
  name.startsWith('processes') ? withProcesses() : name.startsWith('symbols') ? withSymbols() : subject();

export const commandDeck = (sample: Sample): Reading => driven(subject(), { commands: fileOf(sample) });

export const stimulus = (sample: Sample): Reading => driven(subjectOf(sample), { stimulus: fileOf(sample) });

export function condition(sample: Sample): Reading {
  readCondition(fileOf(sample), subjectOf(sample).design);
  return {};
}

export function formula(sample: Sample): Reading {
  readFormula(fileOf(sample), subjectOf(sample).design);
  return {};
}

/** Each line is the argument of a `--set`, or else a name for `--watch` and, without its bits, for `--observe`. */
export function names(sample: Sample): Reading {
  const lines = fileOf(sample).text.match(/.+/g) ?? [];
  const set = lines.filter((line) => line.includes('=')).map((line) => line.split('=', 2) as [string, string]);
  const watch = lines.filter((line) => !line.includes('='));
  const observe = watch.filter((name) => !/[[(<]/.test(name));
  return driven(withOptions(subjectOf(sample), { set, observe }), { watch });
}

export function moduleLibrary(sample: Sample, triesRepairs: boolean): Reading {
  const library = fileOf(sample);
  return readingOf(load(caller(), { modules: () => [library], triesRepairs }));
}

export function pinFile(sample: Sample): Reading {
  const pins = fileOf(sample);
  readPins(pins);
  const device = DEVICES[sample.bytes.length % DEVICES.length]!.name;
  return { onward: [() => plaFromLogic(table(), { device, pins, effort: 'fast', check: false })] };
}

/** A script may rightly ask for a run of any length, so it is interrupted after so many pauses, as by Ctrl-C. */
const PAUSES = 40;
const RUN_CYCLES = 12;

export function debuggerScript(sample: Sample): Reading {
  const [deck, script] = [subjectOf(sample), fileOf(sample)];
  const diagnostics: Diagnostic[] = [];
  const host = {
    print: (): void => {},
    report: (more: readonly Diagnostic[]): void => void diagnostics.push(...more),
    readCommands(path: string): SourceFile {
      if (path === 'self') return script;
      if (path !== 'setup') throw new UsageError(`cannot read ${path}`);
      return fileOf({ name: path, bytes: Buffer.from('radix 8; step') });
    },
    readImage(text: string, name: string) {
      const { memory, format } = withFormat(text);
      const warn = (warning: Diagnostic): void => void diagnostics.push(warning);
      return imageSettings(deck.design, memory, { name, data: Buffer.from('1 2 3\n'), format, warn });
    },
  };
  const work = new Session(toDebug(deck, undefined).subject, host, RUN_CYCLES).perform(script);
  for (let pauses = 0; !work.next(pauses > PAUSES).done;) pauses++;
  return { diagnostics };
}
