/** Checks what the library is given, and turns it into what the jobs take. */
import * as source from '@decksmith/source';
import * as jobs from './internal.ts';
import type {
  Dump,
  LogicOptions,
  OptimizeOptions,
  ProofOptions,
  ReadOptions,
  SimulateOptions,
  Source,
  SynthesizeOptions,
} from './types.ts';

export const RESETS = ['sync', 'async', 'none'] as const;
export const EFFORTS = ['fast', 'default', 'best'] as const;
const ENCODINGS = ['given', 'binary', 'gray', 'one-hot', 'auto'] as const;
export const PAIR_ORDERS = ['true-first', 'complement-first'] as const;

/** Plain JavaScript can pass anything, and a misspelt choice must not fall back to a default. */
export function choice<Value extends string | undefined>(value: Value, allowed: readonly NonNullable<Value>[]): Value {
  if (value === undefined || allowed.includes(value)) return value;
  throw new source.UsageError(`expected ${source.listOf(allowed, 'or')}, but found ${value}`);
}

function wholeNumber(value: bigint | number, name: string): bigint {
  if (typeof value === 'bigint' || Number.isSafeInteger(value)) return BigInt(value);
  throw new source.UsageError(`the value of ${name} must be a whole number`);
}

/** A file's own character set, or else that of the options. @param isBorrowed The options are another file's. */
function encodingOf(given: Source | Dump, charset: string | undefined, isBorrowed: boolean): source.Encoded {
  const own = source.charsetNamed((given as Partial<Dump>).charset);
  return own ? { charset: own } : { charset: source.charsetNamed(charset), isBorrowed };
}

export function fileOf(given: Source | Dump, charset?: string, isBorrowed = true): source.SourceFile {
  const [bytes, encoded] = [bytesOf(given), encodingOf(given, charset, isBorrowed)];
  if (bytes && typeof given.name === 'string') return source.decodeFile(given.name, bytes, encoded);
  const { name, text } = given as Partial<Source>;
  if (typeof name !== 'string' || typeof text !== 'string')
    throw new source.UsageError('a source is an object with a name and a text');
  source.checkFileSize(name, text.length);
  return source.textFile(name, text);
}

export function bytesOf(given: Source | Dump): Uint8Array | undefined {
  const { bytes } = given as Partial<Dump>;
  if (!ArrayBuffer.isView(bytes)) return undefined;
  source.checkFileSize(given.name, bytes.byteLength);
  return bytes;
}

export function optimizeSettings(options: OptimizeOptions): jobs.OptimizeJobOptions {
  const { check, seed, keepRegisters, progress, passes, verifyEach } = options;
  if (passes !== undefined && !Array.isArray(passes)) throw new source.UsageError('passes are given as a list');
  return {
    check,
    seed,
    keepRegisters,
    progress,
    passes,
    verifyEach,
    memory: choice(options.memory, ['ports', 'flops']),
    reset: choice(options.reset, RESETS),
    goal: choice(options.goal, ['area', 'delay']),
    effort: choice(options.effort, EFFORTS),
    encoding: choice(options.encoding, ENCODINGS),
  };
}

export function mappingSettings(options: Omit<SynthesizeOptions, 'modular'>): jobs.SynthesisJobOptions {
  const { library, invertedOutputs, outputBuffers } = options;
  const clocking = choice(options.clocking, ['enable', 'gated']);
  return {
    ...optimizeSettings(options),
    library: library && fileOf(library),
    clocking,
    invertedOutputs,
    outputBuffers,
  };
}

export function logicSettings(options: LogicOptions): jobs.LogicOptions {
  return {
    dumpOutputs: options.dumpOutputs,
    pairOrder: choice(options.pairOrder, PAIR_ORDERS),
    encoding: choice(options.encoding, ENCODINGS),
    effort: choice(options.effort, EFFORTS),
  };
}

/** @param warnings Receives those of the images. */
export function settingsOf(
  { observe, set = {}, load = {}, charset }: Pick<ReadOptions, 'observe' | 'set' | 'load' | 'charset'>,
  warnings: source.Diagnostic[],
): jobs.LoadOptions {
  const warn = (warning: source.Diagnostic): void => void warnings.push(warning);
  return {
    observe,
    set: Object.entries(set).map(([name, value]) => [
      name,
      typeof value === 'string' ? value : wholeNumber(value, name),
    ]),
    images: Object.entries(load).map(([key, image]) => {
      const { memory, format } = jobs.withFormat(key);
      const { name, text } = fileOf(image);
      return [memory, { name, data: bytesOf(image) ?? text, ...encodingOf(image, charset, true), format, warn }];
    }),
  };
}

/** @param printed Receives the bytes. */
export function consoleOf(options: NonNullable<SimulateOptions['console']>, printed: number[]): jobs.ConsoleOptions {
  const links = (['in', 'out'] as const).flatMap((direction) =>
    Object.entries(options[direction] ?? {}).map(([strobe, data]) => ({ direction, strobe, data })),
  );
  return { links, open: () => ({ key: jobs.typed(options.keys ?? ''), print: (byte) => void printed.push(byte) }) };
}

export function proofSettings({ openStart, engine, effort, depth, nodes, timeout }: ProofOptions) {
  return {
    openStart: choice(openStart, ['zero', 'any']),
    engine: choice(engine, jobs.ENGINES),
    effort: choice(effort, EFFORTS),
    depth,
    nodes,
    timeout,
  };
}

export function textsOf(list: readonly string[] | undefined): readonly string[] | undefined {
  if (list === undefined || (Array.isArray(list) && list.every((text) => typeof text === 'string'))) return list;
  throw new source.UsageError('properties are given as a list of strings');
}
