/** Reads any input: a deck, two-level logic or a netlist. */
import { IMPORT_FORMATS } from '@decksmith/format-import';
import { didYouMean, type SourceFile, UsageError } from '@decksmith/source';
import { inputFormatOf } from './input-format.ts';
import { load, type Loaded, type LoadOptions } from './load.ts';
import { type Logic, LOGIC_FORMATS, type LogicFormat, type LogicOptions, readLogic } from './read-logic.ts';
import { type Imported, isImportFormat, readNetlist } from './read-netlist.ts';
import { readRecognized } from './recognize.ts';
import { BUILT_IN, type Registry } from './registry.ts';
import { readSaved } from './saved.ts';

export type Input = Loaded | Logic | Imported;

export interface ReadOptions extends Omit<LoadOptions, 'language'>, LogicOptions {
  /** The default is what the name or the text suggests. */
  readonly from?: string | undefined;
  /** The cells that a netlist names. */
  readonly library?: SourceFile | undefined;
}

export const nameOf = (input: Input): string =>
  ('design' in input ? input.design : 'network' in input ? (input.netlist ?? input.network).shell : input).name;

export const inputFormatsOf = ({ languages }: Registry): string[] => [
  ...new Set([...languages.map(({ name }) => name), ...LOGIC_FORMATS, ...IMPORT_FORMATS, 'saved']),
];

/**
 * The settings among the options apply only to a deck.
 * @param bytes Binary formats need them.
 */
export function readInput(file: SourceFile, bytes: Uint8Array | undefined, options: ReadOptions = {}): Input {
  const { registry = BUILT_IN, from } = options;
  if (from === undefined) {
    const read = (format: string): Input => readInput(file, bytes, { ...options, from: format });
    return readRecognized(file, inputFormatOf(file, registry), registry, read);
  }
  if (registry.language(from)) return load(file, { ...options, language: from });
  if (from === 'saved') return readSaved(file, options);
  if (isImportFormat(from)) return readNetlist(from, file, bytes, options);
  const format = LOGIC_FORMATS.find((one) => one === from);
  if (format) return readLogic(format, file, bytes, options);
  const formats = inputFormatsOf(registry);
  throw new UsageError(
    `there is no language or format ${from}`,
    didYouMean(from, formats) ?? `give one of ${formats.join(', ')}`,
  );
}

/** For a job that takes only two-level logic. @param expected Holds without question if the options name it. */
export function readTable(
  file: SourceFile,
  bytes: Uint8Array | undefined,
  expected: LogicFormat,
  options: LogicOptions & { readonly from?: string | undefined },
): Logic {
  const read = (from: string): Logic =>
    readLogic(LOGIC_FORMATS.find((one) => one === from) ?? expected, file, bytes, options);
  return options.from === undefined ? readRecognized(file, expected, { languages: [] }, read) : read(expected);
}
