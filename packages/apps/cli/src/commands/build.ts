import { basename, dirname, resolve } from 'node:path';
import { UsageError } from '@decksmith/source';
import type { Command } from 'commander';
import { fromCaller } from '../build/account.ts';
import { programDigest } from '../build/cache.ts';
import { findConfig } from '../build/config/load.ts';
import { type Digests, filesOf } from '../build/facts.ts';
import { type Build, type BuildFlags, buildOnce, type Grounds } from '../build/round.ts';
import { nextChange } from '../build/watch.ts';
import { depfileOptions } from '../depfile.ts';
import { Inputs } from '../inputs.ts';
import { EXIT, type Invocation } from '../invocation.ts';
import { paths, wholeNumber } from '../options.ts';
import { attemptTo } from '../system-errors.ts';

/** As a shell reports a command that the signal ended. */
const SIGNALS = { SIGINT: 130, SIGTERM: 143 };

export function addBuild(program: Command, invocation: Invocation): void {
  const command = program
    .command('build')
    .description('run the pipelines of a configuration on its decks, and skip what has not changed')
    .argument('[config]', 'the file, or its folder (default: decksmith.config.json, .js or .mjs)')
    .option('--target <name>', 'only this pipeline, this deck, or PIPELINE:DECK (repeatable)', paths)
    .option('--jobs <n>', 'the targets to work on at once (default: one for each core)', wholeNumber)
    .option('--force', 'also build what has not changed')
    .option('--no-cache', 'build everything, and keep no record of it')
    .option('--watch', 'build again after each change, until Ctrl-C')
    .option('--json', 'print the summary as JSON');
  depfileOptions(command.optionsGroup('For other tools:'), invocation).action(
    (given: string | undefined, flags: BuildFlags) => {
      if (flags.jobs === 0) throw new UsageError('--jobs must be at least 1');
      if (flags.watch && flags.depfile !== undefined)
        throw new UsageError('--depfile is for a build that ends, and not for --watch');
      const config = findConfig(given);
      invocation.pending = interruptible(invocation, !!flags.watch, (signal) => {
        const [folder, file] = [dirname(config), basename(config)];
        const build = {
          folder,
          file,
          flags,
          program,
          programDigest: programDigest(invocation.script),
          invocation,
          signal,
        };
        return flags.watch ? watch(build) : once(build);
      });
    },
  );
}

/** @param isEndless Whether an interrupt is its normal end. */
async function interruptible(
  invocation: Invocation,
  isEndless: boolean,
  work: (signal: AbortSignal) => Promise<unknown>,
): Promise<void> {
  const controller = new AbortController();
  const names = invocation.script ? Object.keys(SIGNALS) : [];
  const interrupt = (name: keyof typeof SIGNALS): void => controller.abort(SIGNALS[name]);
  for (const name of names) process.once(name, interrupt);
  await work(controller.signal).catch((error: unknown) => invocation.fail(error));
  for (const name of names) process.off(name, interrupt);
  if (controller.signal.aborted) invocation.status = isEndless ? EXIT.success : (controller.signal.reason as number);
}

async function watch(first: Build): Promise<void> {
  const { invocation, signal, folder } = first;
  const digests: Digests = new Map();
  for (let build = first; !signal.aborted; build = { ...first, flags: { ...first.flags, force: false } }) {
    invocation.status = EXIT.success;
    // A file of an earlier round may be gone, and another may have its number.
    const inputs = new Inputs();
    const grounds = await round(build, inputs);
    if (signal.aborted) return;
    invocation.attempt(() => invocation.notices.flush(invocation.status, inputs));
    if (!build.flags.json) invocation.print(['Watching for changes; Ctrl-C ends.']);
    await within(folder, () => nextChange(grounds, digests, signal));
  }
}

async function once(build: Build): Promise<void> {
  const { inputs, outputs } = build.invocation;
  for (const file of (await round(build, inputs)).outputs) outputs.note(fromCaller(build.folder, file));
}

async function round(build: Build, inputs: Inputs): Promise<Grounds> {
  const { invocation, folder } = build;
  const grounds: Grounds = { facts: [], outputs: [] };
  await within(folder, () => buildOnce(build, grounds)).catch((error: unknown) => invocation.fail(error));
  // For the depfile, and so that neither it nor the file of diagnostics replaces one of these.
  for (const file of new Set(filesOf(grounds.facts))) inputs.note(fromCaller(folder, file));
  return grounds;
}

/** Steps get their paths as the configuration writes them, so that no output depends on where the build was started. */
async function within(folder: string, work: () => Promise<void>): Promise<void> {
  const before = resolve();
  attemptTo('read', folder, () => process.chdir(folder));
  try {
    await work();
  } finally {
    process.chdir(before);
  }
}
