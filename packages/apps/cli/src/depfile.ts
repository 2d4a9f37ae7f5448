/** `--depfile`: what a run's outputs depend on, in the syntax that both make and ninja read. */
import { normalize, sep } from 'node:path';
import { UsageError } from '@decksmith/source';
import type { Command } from 'commander';
import type { Invocation } from './invocation.ts';
import { paths } from './options.ts';
import { isOutputOption, OutputOption } from './output-option.ts';

/**
 * The two have no escape in common for these. For ninja they end a name. For make they are patterns, wildcards,
 * assignments, home folders, members of archives or special targets.
 */
const UNSAYABLE = /[\p{Cc}"%&'*;<=>?[\\^`|]|^~|[ :)]$|^\.(?=[A-Z_]+$)/u;

function escaped(path: string): string {
  const name = normalize(path).replaceAll(sep, '/');
  const [sign] = UNSAYABLE.exec(name) ?? [];
  if (sign !== undefined)
    throw new UsageError(
      `a depfile cannot name ${path}: make and ninja do not both read ${JSON.stringify(sign)} there`,
      'rename the file, or leave --depfile out',
    );
  return name.replace(/[ #:]/g, '\\$&').replaceAll('$', '$$$$');
}

/** Each input also gets an empty rule, so that make goes on when one has been deleted. */
export function depfileText(targets: readonly string[], inputs: readonly string[]): string {
  const made = new Set(targets.map(escaped));
  const needed = [...new Set(inputs.map(escaped))].filter((name) => !made.has(name));
  const rule = [`${[...made].join(' ')}:`, ...needed].join(' \\\n  ');
  return `${[rule, ...needed.map((name) => `${name}:`)].join('\n')}\n`;
}

interface Flags {
  readonly depfile?: string;
  readonly depfileTarget?: readonly string[];
}

export function depfileOptions(command: Command, invocation: Invocation): Command {
  if (command.options.some(({ long }) => long === '--depfile')) return command;
  return command
    .addOption(new OutputOption('--depfile <file>', 'also write the files that were read, for make or ninja'))
    .option('--depfile-target <name>', "the depfile's target, in place of the files written (repeatable)", paths)
    .hook('preAction', () => arrange(command, invocation));
}

/** The depfile is put in place with the outputs, so that a name that it cannot say leaves none of them. */
function arrange(command: Command, { inputs, outputs }: Invocation): void {
  const { depfile, depfileTarget } = command.opts<Flags>();
  if (depfile === undefined) {
    if (depfileTarget) throw new UsageError('--depfile-target is for a depfile', 'add --depfile FILE');
    return;
  }
  const named = command.options
    .filter((option) => isOutputOption(option) && option.long !== '--depfile')
    .flatMap((option) => (command.getOptionValue(option.attributeName()) as string | string[] | undefined) ?? [])
    .filter((path) => path !== '-');
  outputs.accompany(depfile, (written) => {
    // A proof that succeeds writes no counterexample.
    const targets = depfileTarget ?? (written.length ? written : named);
    if (!targets.length)
      throw new UsageError('the depfile has no target, since no file is written', 'name one with --depfile-target');
    return depfileText(targets, [...inputs.paths]);
  });
}
