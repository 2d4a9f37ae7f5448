import { type TraceFormat, traceLines } from '@decksmith/format-trace';
import { type EngineName, simulate, SIMULATION_ENGINES } from '@decksmith/pipeline/internal';
import type { Command } from 'commander';
import { dropSyntax } from '../compiler.ts';
import { type ConsoleFlags, consoleOf, consoleOptions, Printer } from '../console.ts';
import { EXIT, type Invocation } from '../invocation.ts';
import { choice, type DeckFlags, names, startOptions, wholeNumber } from '../options.ts';
import { OutputOption } from '../output-option.ts';
import { numbered } from '../outputs.ts';
import { buffered } from '../terminal.ts';

interface Flags extends DeckFlags, ConsoleFlags {
  readonly commands?: string;
  readonly stimulus?: string;
  readonly cycles?: number;
  readonly watch?: readonly string[];
  readonly final?: boolean;
  readonly format?: TraceFormat;
  readonly vcd?: string;
  readonly engine: EngineName;
}

export function addSim(program: Command, invocation: Invocation): void {
  const command = program
    .command('sim')
    .description('simulate a deck on CSV stimulus, its own cards or a DDLSIM command deck')
    .argument('<file>')
    .option('--commands <file>', "a command deck, in place of the deck's own")
    .option('--stimulus <file>', 'CSV: a header of inputs, then a row for each cycle')
    .option('--cycles <n>', 'stop after this many cycles', wholeNumber)
    .option('--watch <names>', 'what to show, such as A,CPU.PC,IR(1:4),M[17]', names)
    .option('--final', 'print only the state after the last cycle')
    .addOption(
      choice('--format <format>', 'the default is a table for a command deck, and otherwise CSV', ['table', 'csv']),
    )
    .addOption(new OutputOption('--vcd <file>', 'also write a waveform'))
    .addOption(
      choice('--engine <engine>', 'all give the same result, and auto takes the quicker', SIMULATION_ENGINES, 'auto'),
    );
  command.option('--console', 'give the design a keyboard and a printer, with keys from standard input');
  startOptions(consoleOptions(command)).action((path: string, flags: Flags) => run(path, flags, invocation));
}

function run(path: string, flags: Flags, invocation: Invocation): void {
  const { inputs, outputs, terminal } = invocation;
  const loaded = invocation.load(path, flags);
  dropSyntax(loaded);
  const [stimulus, commands] = [flags.stimulus, flags.commands].map((file) =>
    file === undefined ? undefined : inputs.read(file),
  );
  // Standard output is the printer's, unless a trace is asked for.
  const wantsTrace = !!(flags.watch ?? flags.final ?? flags.format);
  const printer = new Printer((text) => (wantsTrace ? terminal.err(text) : terminal.out(text)));
  const console = consoleOf(flags, printer, inputs);
  const isSilent = !!console && !wantsTrace;
  const final = isSilent || flags.final;
  const { runs, diagnostics } = simulate(loaded, { ...flags, stimulus, commands, console, final });
  invocation.report(diagnostics);

  runs.forEach((simulation, index) => {
    const { layout } = simulation;
    const out = buffered((text) => terminal.out(text));
    const vcd = flags.vcd === undefined ? undefined : buffered(outputs.open(numbered(flags.vcd, index)));
    const { events, simulator, unfinished } = simulation.run(vcd && ((text) => vcd.add(text)));
    const listing = buffered((text) => terminal.err(text));
    simulator.onShow = (items, cycle) =>
      listing.add(`cycle ${cycle}: ${items.map(({ label, value }) => `${label}=${value}`).join(' ')}\n`);
    try {
      if (index > 0) out.add('\n');
      for (const line of traceLines(layout, events, flags.format ?? (layout.rows === 'instants' ? 'table' : 'csv')))
        if (!isSilent) out.add(`${line}\n`);
      vcd?.flush();
    } finally {
      printer.endLine();
      out.flush();
      listing.flush();
      invocation.report([...simulator.diagnostics, ...unfinished]);
    }
    if (simulator.diagnostics.some(({ severity }) => severity === 'error')) invocation.status = EXIT.fault;
    else if (unfinished.length && invocation.status !== EXIT.fault) invocation.status = EXIT.undecided;
  });
  outputs.commit();
}
