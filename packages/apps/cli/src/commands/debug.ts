import { dirname, isAbsolute, join } from 'node:path';
import { type Host, Session } from '@decksmith/debug';
import { imageSettings, type Loaded, toDebug } from '@decksmith/pipeline/internal';
import { Undecided } from '@decksmith/sim';
import { DiagnosticError, type SourceFile, UsageError } from '@decksmith/source';
import type { Command } from 'commander';
import { type ConsoleFlags, consoleOf, consoleOptions, Printer } from '../console.ts';
import { sourceOf } from '../inputs.ts';
import { EXIT, type Invocation } from '../invocation.ts';
import { type DeckFlags, startOptions, wholeNumber } from '../options.ts';
import { converse, isInteractive } from '../prompt.ts';

interface Flags extends DeckFlags, ConsoleFlags {
  readonly commands?: string;
  readonly stimulus?: string;
  readonly cycles?: number;
}

const BOUND = 1_000_000;

export function addDebug(program: Command, invocation: Invocation): void {
  const command = program
    .command('debug')
    .description('step through a simulation at a prompt, or by a file of commands')
    .argument('<file>')
    .option('--commands <file>', "the debugger's commands, in place of standard input")
    .option('--stimulus <file>', 'CSV: a header of inputs, then a row for each cycle')
    .option('--cycles <n>', `the most cycles in a run with no count (default: ${BOUND})`, wholeNumber);
  startOptions(consoleOptions(command)).action((path: string, flags: Flags) => run(path, flags, invocation));
}

function run(path: string, flags: Flags, invocation: Invocation): void {
  const { inputs } = invocation;
  const files = [path, flags.stimulus, ...(flags.load ?? []).map(([, image]) => image)];
  if (flags.commands === undefined && files.includes('-'))
    throw new UsageError('standard input is for the commands', 'give them with --commands');
  const loaded = invocation.load(path, flags);
  const printer = new Printer((text) => invocation.terminal.out(text));
  const { subject, diagnostics } = toDebug(
    loaded,
    flags.stimulus === undefined ? undefined : inputs.read(flags.stimulus),
    consoleOf(flags, printer, inputs),
  );
  invocation.report(diagnostics);
  const session = new Session(subject, hostOf(loaded, invocation, printer), flags.cycles ?? BOUND);
  if (flags.commands === undefined && !inputs.observer && isInteractive()) {
    invocation.print([`${loaded.design.name} is ready; help lists the commands`]);
    invocation.pending = converse(session, invocation);
    return;
  }
  try {
    const work = session.perform(inputs.read(flags.commands ?? '-'));
    while (!work.next().done);
  } catch (error) {
    if (!(error instanceof DiagnosticError) || error instanceof Undecided) throw error;
    invocation.report(error.diagnostics);
    invocation.status = EXIT.usage;
  }
  if (session.hasReachedBound) invocation.status ||= EXIT.undecided;
}

/** A file is read anew each time, since the user may have changed it. Its path starts from the file that names it. */
function hostOf({ design }: Loaded, invocation: Invocation, printer: Printer): Host {
  const pathOf = (path: string, from: SourceFile): string => {
    const whole = isAbsolute(path) ? path : join(dirname(from.name), path);
    return whole === '-' ? './-' : whole;
  };
  return {
    print(line) {
      printer.endLine();
      invocation.print([line]);
    },
    report(diagnostics) {
      invocation.report(diagnostics);
      if (diagnostics.some(({ severity }) => severity === 'error')) invocation.status = EXIT.fault;
    },
    readCommands: (path, from) =>
      sourceOf(pathOf(path, from), invocation.inputs.bytes(pathOf(path, from)), invocation.inputs.borrowed),
    readImage: (memory, path, from) => imageSettings(design, ...invocation.image(memory, pathOf(path, from))),
  };
}
