import type { Charset } from '@decksmith/source';
import { Command, CommanderError } from 'commander';
import { addBuild } from './commands/build.ts';
import { addCheck } from './commands/check.ts';
import { addConvert } from './commands/convert.ts';
import { addDebug } from './commands/debug.ts';
import { addDraw } from './commands/draw.ts';
import { addMinimize } from './commands/minimize.ts';
import { addOptimize } from './commands/optimize.ts';
import { addPla } from './commands/pla.ts';
import { addPlayground } from './commands/playground.ts';
import { addProve } from './commands/prove.ts';
import { addReport } from './commands/report.ts';
import { addRom } from './commands/rom.ts';
import { addRun } from './commands/run.ts';
import { addSim } from './commands/sim.ts';
import { addSynth } from './commands/synth.ts';
import { addTranslate } from './commands/translate.ts';
import { addTypes } from './commands/types.ts';
import { addVerify } from './commands/verify.ts';
import { depfileOptions } from './depfile.ts';
import { addExamples, suggestionFor } from './help.ts';
import { EXIT, Invocation } from './invocation.ts';
import { diagnosticOptions } from './notices/log.ts';
import { commanderNotice } from './notices/notice.ts';
import { isOutputOption } from './output-option.ts';
import { loadPlugins } from './plugins.ts';
import type { Terminal } from './terminal.ts';
import { version } from './version.ts';

/**
 * Runs the command, and returns its exit status. That is a promise only if it loads plug-ins, uses more threads or holds a prompt.
 * @param script The file that starts the command. Without it, there is one thread.
 */
export function main(args: readonly string[], terminal: Terminal, script?: string): number | Promise<number> {
  const invocation = new Invocation(terminal, script);
  const parse = (mayLoad: boolean): void => {
    try {
      programOf(invocation, terminal)
        .hook('preAction', (_, command) => {
          const { plugin, charset } = command.opts<{ plugin?: string[]; charset?: Charset }>();
          invocation.inputs.charset = charset;
          if (plugin && mayLoad) throw new PluginsWanted(plugin);
        })
        .parse(args, { from: 'user' });
    } catch (error) {
      if (error instanceof PluginsWanted) invocation.pending = parseWith(error.names);
      else if (error instanceof CommanderError) invocation.status = error.exitCode === 0 ? EXIT.success : EXIT.usage;
      else throw error;
    }
  };
  const parseWith = async (plugins: readonly string[]): Promise<void> => {
    try {
      invocation.registry = await loadPlugins(plugins, invocation.inputs);
      invocation.pending = undefined;
      parse(false);
      await Promise.resolve(invocation.pending);
    } catch (error) {
      invocation.fail(error);
    }
  };
  invocation.attempt(() => {
    invocation.notices.configure(args);
    invocation.inputs.followsImports ||= args.some((word) => /^--depfile(?:=|$)/.test(word));
    parse(true);
  });
  const end = (): number => invocation.end();
  return invocation.pending?.then(end) ?? end();
}

/** Loading is asynchronous and commands are not, so a command that names plug-ins is started again once they are there. */
class PluginsWanted extends Error {
  constructor(readonly names: readonly string[]) {
    super();
  }
}

/** The commands and their options. */
export function programOf(invocation: Invocation, terminal: Terminal): Command {
  const program: Command = new Command('decksmith')
    .description(
      'Turns hardware decks into equations, simulations, checked netlists and PLA programs; minimizes logic; proves designs.',
    )
    .version(version)
    .exitOverride()
    .configureOutput({
      writeOut: (text) => terminal.out(text),
      writeErr: (text) => invocation.terminal.err(text),
      outputError: (text) => invocation.notices.add(commanderNotice(text, suggestionFor(text, program))),
    });
  for (const add of [
    addCheck,
    addTranslate,
    addSim,
    addDebug,
    addMinimize,
    addOptimize,
    addSynth,
    addRun,
    addPla,
    addRom,
    addConvert,
    addVerify,
    addProve,
    addReport,
    addDraw,
    addBuild,
    addPlayground,
    addTypes,
  ])
    add(program, invocation);
  for (const command of program.commands) {
    diagnosticOptions(command.optionsGroup('For other tools:'));
    if (command.options.some(isOutputOption)) depfileOptions(command, invocation);
  }
  addExamples(program);
  return program;
}
