/** The options of the bundlers' plug-in and of jest's transform. */
import type { ReadOptions, SynthesizeOptions } from '@decksmith/pipeline';
import type { Plugin } from '@decksmith/plugin';
import { didYouMean, UsageError } from '@decksmith/source';

/** Those of `readDesign` and `synthesize`, with paths from the project's root in place of sources. */
export interface DeckOptions
  extends
    Omit<ReadOptions, 'modules' | 'include' | 'library' | 'load' | 'plugins'>,
    Omit<SynthesizeOptions, 'library' | 'progress'> {
  /** Module libraries and places for included files, as `--module-path` takes them. */
  readonly modulePath?: readonly string[];
  /** A Liberty or genlib file. */
  readonly library?: string;
  /** Memory images, by memory. */
  readonly load?: Readonly<Record<string, string>>;
  /** The format of `?netlist`. The default is `verilog`. */
  readonly format?: string;
  /** False leaves these models out of Verilog. */
  readonly cellModels?: boolean;
  readonly memoryModels?: boolean;
}

export interface Options extends DeckOptions {
  /** Options for single files, by their paths. Such a file is a deck whatever its extension. */
  readonly decks?: Readonly<Record<string, DeckOptions>>;
  /** More extensions to take as decks, such as `.v`. */
  readonly extensions?: readonly string[];
  /** Plug-ins, or their modules. */
  readonly plugins?: readonly (Plugin | string)[];
  /** Whether to write each deck's types beside it. The default is to, if the root has a tsconfig.json. */
  readonly declarations?: boolean;
}

type Kind = 'string' | 'number' | 'boolean' | 'list' | 'object';

const OF_A_DECK: Record<keyof DeckOptions, Kind> = {
  from: 'string',
  charset: 'string',
  top: 'string',
  modulePath: 'list',
  blackBoxes: 'list',
  stackDepth: 'number',
  start: 'string',
  unroll: 'number',
  readPorts: 'number',
  handshake: 'boolean',
  observe: 'list',
  set: 'object',
  load: 'object',
  pairOrder: 'string',
  dumpOutputs: 'number',
  encoding: 'string',
  effort: 'string',
  library: 'string',
  goal: 'string',
  reset: 'string',
  memory: 'string',
  keepRegisters: 'boolean',
  modular: 'boolean',
  clocking: 'string',
  invertedOutputs: 'boolean',
  outputBuffers: 'boolean',
  passes: 'list',
  verifyEach: 'boolean',
  check: 'boolean',
  seed: 'number',
  format: 'string',
  cellModels: 'boolean',
  memoryModels: 'boolean',
};

const OF_THE_PROJECT: Record<Exclude<keyof Options, keyof DeckOptions>, Kind> = {
  decks: 'object',
  extensions: 'list',
  plugins: 'list',
  declarations: 'boolean',
};

/** A configuration is often plain JavaScript, and a misspelt option must not fall back to a default. */
export function checkOptions(options: Options): void {
  check(options, { ...OF_A_DECK, ...OF_THE_PROJECT }, 'the options');
  for (const [path, own] of Object.entries(options.decks ?? {})) check(own, OF_A_DECK, `the options for ${path}`);
}

const kindOf = (value: unknown): string => (Array.isArray(value) ? 'list' : value === null ? 'null' : typeof value);

function check(options: DeckOptions, kinds: Record<string, Kind>, what: string): void {
  if (kindOf(options) !== 'object') throw new UsageError(`${what} must be an object`);
  for (const [key, value] of Object.entries(options) as [string, unknown][]) {
    if (!Object.hasOwn(kinds, key))
      throw new UsageError(`${key} is not one of ${what}`, didYouMean(key, Object.keys(kinds)));
    const kind = kinds[key]!;
    if (value === undefined) continue;
    if (kindOf(value) !== kind) throw new UsageError(`${key} must be ${kind === 'object' ? 'an' : 'a'} ${kind}`);
    const hasTexts = key === 'load' || (kind === 'list' && key !== 'plugins' && key !== 'passes');
    if (hasTexts && Object.values(value as object).some((item) => typeof item !== 'string'))
      throw new UsageError(`${key} must hold only strings`);
  }
}
