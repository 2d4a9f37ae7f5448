import { PAIR_ORDERS, type PairOrder } from '@decksmith/format-pla';
import { readValue } from '@decksmith/format-trace';
import type { ResetStyle } from '@decksmith/logic';
import { BUILT_IN, inputFormatsOf, type LogicOptions } from '@decksmith/pipeline/internal';
import { charsetNamed, CHARSETS } from '@decksmith/source';
import { type Command, InvalidArgumentError, Option } from 'commander';

export interface DeckFlags extends LogicOptions {
  readonly from?: string;
  readonly lib?: string;
  readonly top?: string;
  readonly modulePath?: readonly string[];
  readonly blackBox?: readonly string[];
  readonly stackDepth?: number;
  readonly start?: string;
  readonly unroll?: number;
  readonly readPorts?: number;
  readonly handshake?: boolean;
  readonly observe?: readonly string[];
  readonly set?: readonly (readonly [string, bigint | string])[];
  readonly load?: readonly (readonly [string, string])[];
}

export interface HardwareFlags extends DeckFlags {
  readonly memory: 'ports' | 'flops';
  readonly check: boolean;
  readonly checkCycles?: number;
  readonly seed?: number;
  readonly json?: boolean;
}

export interface OptimizeFlags extends HardwareFlags {
  readonly output?: readonly string[];
  readonly to?: string;
  readonly passes?: readonly string[];
  readonly verifyEach?: boolean;
  readonly reset?: ResetStyle;
  readonly goal: 'area' | 'delay';
  readonly keepRegisters?: boolean;
}

export interface WriteOrderFlag {
  readonly writePairOrder?: PairOrder;
}

/** For an option that may be given several times. */
export function repeated<Item>(parse: (text: string) => Item[]): (text: string, earlier?: Item[]) => Item[] {
  return (text, earlier = []) => [...earlier, ...parse(text)];
}

export const paths = repeated((text) => [text]);

/** Commas within subscripts do not divide. */
export const names = repeated((text) => {
  const items = text.split(/,(?![\d\s:]*[)\]])/).map((item) => item.trim());
  if (items.includes('')) throw new InvalidArgumentError('Write names with commas between them.');
  return items;
});

export function wholeNumber(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError('Write a whole number.');
  return Number(text);
}

export function pair(text: string, form: string): [string, string] {
  const [, name, value] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (name === undefined || value === undefined) throw new InvalidArgumentError(`Write ${form}.`);
  return [name, value];
}

function setting(text: string): [string, bigint | string][] {
  const [name, digits] = pair(text, 'NAME=VALUE');
  // Only the design can tell whether a word is one of its symbols.
  const value = /^\??[a-z]\w*$/i.test(digits) ? digits : readValue(digits);
  if (value === undefined) throw new InvalidArgumentError('Write an unsigned value, such as 12, 0xC, 0o14 or 0b1100.');
  return [[name, value]];
}

export const choice = (flags: string, description: string, choices: readonly string[], preset?: string): Option =>
  new Option(flags, description).choices(choices).default(preset);

export const effortOption = (): Option =>
  choice('--effort <effort>', 'how long to search', ['fast', 'default', 'best'], 'default');

export const resetOption = (): Option =>
  choice('--reset <style>', "a deck's reset input (default: sync)", ['sync', 'async', 'none']);

export const writeOrderOption = (): Option =>
  choice(
    '--write-pair-order <order>',
    "the pair order of an 82S100's files that are written, if it is not that of --pair-order",
    Object.keys(PAIR_ORDERS),
  );

/** How to read any text, and two-level logic. */
export function logicOptions(command: Command): Command {
  return command
    .option('--charset <name>', `the character set, in place of a guess: ${CHARSETS.join(', ')}`, charsetNamed)
    .addOption(
      choice(
        '--pair-order <order>',
        "which fuse of each pair in an 82S100's file is the true input (default: true-first)",
        Object.keys(PAIR_ORDERS),
      ),
    )
    .option('--dump-outputs <n>', 'the bits in a word of a dump (default: 8)', wholeNumber)
    .addOption(
      choice('--encoding <codes>', 'the codes of states (default: given, or auto for a state table that has none)', [
        'given',
        'binary',
        'gray',
        'one-hot',
        'auto',
      ]),
    );
}

/** How to read a deck, or two-level logic or a netlist in its place. */
export function deckOptions(command: Command): Command {
  command.optionsGroup('Reading the file:');
  if (!command.options.some(({ long }) => long === '--lib'))
    command.option('--lib <library>', 'the cells that a netlist names: cadat, or a Liberty or genlib file');
  return logicOptions(
    command
      .option(
        '--from <format>',
        `the language or format, whatever the extension says: ${inputFormatsOf(BUILT_IN).join(', ')}`,
      )
      .option(
        '--plugin <module>',
        'a file or a package that adds languages, passes, writers or devices (repeatable)',
        paths,
      )
      .option('--top <name>', 'the system or module to read, where the file has several')
      .option('--module-path <path>', 'a module library: a file, or a folder of NAME.ddl files (repeatable)', paths)
      .option('--black-box <modules>', 'keep these modules as elements', names)
      .option('--start <name>', 'the ISPS procedure or the FMSIM label that runs first')
      .option(
        '--stack-depth <n>',
        "the depth of DDL-P's or FMSIM's return stack (default: from the call graph)",
        wholeNumber,
      ),
  );
}

/** What storage holds at the start. */
export function startOptions(command: Command): Command {
  return deckOptions(command)
    .option(
      '--set <name=value>',
      'the starting value of a register or memory word; in sim, also an input (repeatable)',
      repeated(setting),
    )
    .option(
      '--load <memory=file>',
      "a memory's contents: $readmemh, Intel HEX or raw binary; M:FORMAT=FILE says which (repeatable)",
      repeated((text) => [pair(text, 'MEMORY=FILE')]),
    );
}

/** For every command that takes a design as hardware. */
export function unrollOption(command: Command): Command {
  return command.option(
    '--unroll <n>',
    'how often data may repeat a loop or a recursion within one cycle (default: 1024)',
    wholeNumber,
  );
}

/** For every command that takes processes clock by clock. */
export function readPortsOption(command: Command): Command {
  return command.option(
    '--read-ports <n>',
    'the read ports that processes may use of each memory (default: 1)',
    wholeNumber,
  );
}

export function portOptions(command: Command): Command {
  startOptions(
    command.option(
      '--observe <names>',
      "the outputs, in place of the top block's registers and driven terminals",
      names,
    ),
  );
  command.option('--handshake', 'for processes, add the outputs cycle_start and stopped');
  return readPortsOption(unrollOption(command));
}

export function hardwareOptions(command: Command): Command {
  return portOptions(
    command
      .addOption(
        choice(
          '--memory <form>',
          'keep memories outside the logic, or expand them to flip-flops',
          ['ports', 'flops'],
          'ports',
        ),
      )
      .option('--no-check', 'skip the check against the source')
      .option('--check-cycles <n>', 'the least number of cycles in the check (default: 512)', (text) => {
        if (wholeNumber(text) === 0) throw new InvalidArgumentError('To run no cycles, give --no-check.');
        return wholeNumber(text);
      })
      .option('--seed <n>', "the seed of the check's stimulus (default: 1)", wholeNumber)
      .option('--json', 'print the summary as JSON'),
  );
}

export function optimizeOptions(command: Command): Command {
  return hardwareOptions(
    command
      .addOption(choice('--goal <goal>', 'what to make least', ['area', 'delay'], 'area'))
      .addOption(effortOption())
      .addOption(resetOption())
      .option('--keep-registers', "keep constant and duplicate flip-flops, and take no state code as a don't-care")
      .option('--passes <names>', 'passes to run, each as NAME or NAME:ARGUMENT (repeatable)', names)
      .option('--verify-each', "check every pass's output against its input, and name the one that breaks it"),
  );
}
