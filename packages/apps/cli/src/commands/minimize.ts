import { availableParallelism } from 'node:os';
import { basename, extname, join } from 'node:path';
import type { MinimizeSummary } from '@decksmith/pipeline';
import { exactVerdict, LOGIC_FORMATS } from '@decksmith/pipeline/internal';
import { listOf, plural, printable, UsageError } from '@decksmith/source';
import type { Command } from 'commander';
import type { Invocation } from '../invocation.ts';
import { minimizeAll, type MinimizeFlags, type Outcome, type Task } from '../minimize-task.ts';
import { choice, effortOption, logicOptions, wholeNumber } from '../options.ts';

interface Flags extends MinimizeFlags {
  readonly output?: string;
  readonly outDir?: string;
  readonly jobs?: number;
  readonly json?: boolean;
}

/** Each thread takes its own memory, and compiles the code again. */
const MOST_THREADS = 4;

export function addMinimize(program: Command, invocation: Invocation): void {
  const command = program
    .command('minimize')
    .description('find a sum of products with few terms, and prove it equal to its input')
    .argument('[files...]', 'PLA files, state tables, fuse files or dumps (default: standard input)')
    .option(
      '-o, --output <file>',
      'where the result goes: CUPL for .pld, and otherwise a PLA file (default: standard output)',
    )
    .option('--out-dir <folder>', 'where each result goes, as NAME.pla')
    .addOption(effortOption())
    .option('--exact', 'seek a proof that no cover has fewer terms')
    .option('--phase <phases>', 'auto to choose them, or a 1 or 0 for each output: 0 minimizes its complement')
    .option(
      '--jobs <n>',
      `the files to work on at once (default: one for each core, up to ${MOST_THREADS})`,
      wholeNumber,
    )
    .option('--json', 'print the summary as JSON')
    .optionsGroup('Reading the file:')
    .addOption(choice('--from <format>', 'the format, whatever the extension says', LOGIC_FORMATS));
  logicOptions(command).action((files: string[], flags: Flags) => {
    const paths = files.length ? files : ['-'];
    const destinations = destinationsOf(paths, flags);
    if (flags.jobs === 0) throw new UsageError('--jobs must be at least 1');
    const tasks: (Task & { destination: string | undefined })[] = [];
    paths.forEach((path, at) => {
      const destination = destinations[at];
      invocation.attempt(() =>
        tasks.push({
          path,
          bytes: invocation.inputs.bytes(path),
          flags,
          format: /\.pld$/i.test(destination ?? '') ? 'cupl' : 'pla',
          destination,
        }),
      );
    });
    for (const { destination } of tasks) if (destination) invocation.outputs.vet(destination);
    const threads = flags.jobs ?? Math.min(MOST_THREADS, availableParallelism());
    invocation.when(minimizeAll(tasks, threads, invocation.script), (outcomes) =>
      deliver(tasks, outcomes, flags, invocation),
    );
  });
}

/** Undefined stands for standard output. */
function destinationsOf(paths: readonly string[], { output, outDir, json }: Flags): (string | undefined)[] {
  if (output !== undefined && outDir !== undefined) throw new UsageError('give either -o or --out-dir');
  if (outDir === undefined && paths.length > 1 && (output !== undefined || !json))
    throw new UsageError('several files need --out-dir');
  if (/\.(?:jed|v|blif)$/i.test(output ?? ''))
    throw new UsageError(
      `minimize cannot write ${output!}`,
      'it writes .pla and .pld; for a fuse file, use pla --device',
    );
  if (outDir === undefined) return paths.map(() => (output === '-' ? undefined : output));
  const names = paths.map((path) => `${path === '-' ? 'stdin' : basename(path, extname(path))}.pla`);
  const twice = names.findIndex((name, at) => names.indexOf(name) < at);
  if (twice >= 0)
    throw new UsageError(
      `${paths[names.indexOf(names[twice]!)]!} and ${paths[twice]!} would both be written to ${names[twice]!}`,
      'minimize them in separate calls',
    );
  return names.map((name) => join(outDir, name));
}

/** A faulty file does not keep the others' results from being written. */
function deliver(
  tasks: readonly (Task & { destination: string | undefined })[],
  outcomes: readonly Outcome[],
  { json, exact }: Flags,
  invocation: Invocation,
): void {
  const done = tasks.flatMap(({ path, destination }, at) => {
    const { status, messages, result } = outcomes[at]!;
    for (const message of messages) invocation.notices.add(message);
    invocation.status = Math.max(invocation.status, status);
    if (result && destination) invocation.outputs.write(destination, result.text);
    return result ? [{ path, destination, ...result }] : [];
  });
  invocation.outputs.commit();
  const terms = done.reduce((sum, { summary }) => sum + summary.terms, 0);
  if (done.length === 0) return;
  if (json) {
    const files = done.map(({ path, destination, summary, text }) => ({
      file: path,
      ...summary,
      ...(destination ? { output: destination } : { text }),
    }));
    return invocation.print([JSON.stringify({ terms, files }, undefined, 2)]);
  }
  const lines = [
    ...done.flatMap(({ path, summary }) => linesOf(path, summary, exact)),
    ...(done.length > 1 ? [`${done.length} files: ${plural(terms, 'term')}`] : []),
  ];
  if (done[0]!.destination) return invocation.print(lines);
  invocation.terminal.out(done[0]!.text);
  invocation.terminal.err(`${lines.join('\n')}\n`);
}

function linesOf(path: string, summary: MinimizeSummary, exact = false): string[] {
  const { termsBefore, terms, literals, inverted, phase, states } = summary;
  return [
    `${path === '-' ? '<stdin>' : printable(path)}: ${plural(terms, 'term')} from ${termsBefore}, with ${plural(literals, 'literal')}; proved equal to the input`,
    ...(exact ? [`  ${exactVerdict(summary)}`] : []),
    ...(inverted.length ? [`  Phase ${phase}: the terms give the complement of ${listOf(inverted)}`] : []),
    ...(states ? [`  States: ${listOf(states.map(({ name, code }) => `${name} = ${code}`))}`] : []),
  ];
}
