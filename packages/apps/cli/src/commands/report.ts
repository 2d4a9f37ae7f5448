import {
  type Findings,
  gather,
  pageOf,
  type Settings,
  VERDICT_WORDS,
  verdictOf,
  type ViewName,
  VIEWS,
} from '@decksmith/report/internal';
import { listOf, printable, UsageError } from '@decksmith/source';
import { type Command, InvalidArgumentError } from 'commander';
import { EXIT, type Invocation } from '../invocation.ts';
import { choice, names, type OptimizeFlags, optimizeOptions, repeated, wholeNumber } from '../options.ts';
import { parseLimits } from './pla.ts';

interface Flags
  extends
    Omit<OptimizeFlags, 'output'>,
    Pick<Settings['synthesis'], 'modular' | 'clocking'>,
    Pick<Settings['arrays'], 'device' | 'limits' | 'scope' | 'powerUp' | 'maxArrays' | 'split'>,
    Pick<Settings['waves'], 'cycles' | 'watch'> {
  readonly output: string;
  readonly views?: readonly ViewName[];
  readonly fromLib?: string;
  readonly pins?: string;
  readonly stimulus?: string;
  readonly commands?: string;
}

function viewNames(text: string): ViewName[] {
  return text.split(',').map((name) => {
    const view = VIEWS.find((one) => one === name.trim());
    if (!view) throw new InvalidArgumentError(`Write some of ${listOf(VIEWS)}, with commas between them.`);
    return view;
  });
}

export function addReport(program: Command, invocation: Invocation): void {
  const command = program
    .command('report')
    .description('write one HTML page with the source, equations, diagrams, waveforms, area and the check')
    .argument('<file>')
    .requiredOption('-o, --output <file>', 'the page, which ends in .html')
    .option('--views <names>', 'only some of equations, states, schematic, arrays and waves', repeated(viewNames))
    .option('--lib <library>', 'the cells to map onto: cadat, or a Liberty or genlib file', 'cadat')
    .option('--from-lib <library>', 'the cells of a netlist that is read, if they are not those of --lib')
    .option('--modular', 'synthesize each module once, and keep the hierarchy')
    .addOption(choice('--clocking <style>', 'how a register keeps its value', ['enable', 'gated'], 'enable'))
    .option('--device <name>', 'the part that the arrays are fitted to, as in pla')
    .option('--limits <INPUTSxTERMSxOUTPUTS>', 'the size of an array, in place of a device', parseLimits)
    .option('--pins <file>', 'the pins that signals must have')
    .addOption(choice('--scope <scope>', "arrays for the whole machine, or for a deck's control", ['all', 'control']))
    .addOption(choice('--power-up <values>', "whether a GAL's registers must power up as they start", ['keep', 'any']))
    .option('--max-arrays <n>', 'show no arrays if the logic takes more', wholeNumber)
    .option('--no-split', 'show no arrays if an output takes more than one pass')
    .option('--stimulus <file>', "the inputs for the waveforms, as CSV (default: the deck's own, or else seeded)")
    .option('--commands <file>', "a command deck, in place of the deck's own")
    .option('--cycles <n>', 'the length of the waveforms', wholeNumber)
    .option('--watch <names>', 'the signals in the waveforms', names);
  optimizeOptions(command).action((path: string, flags: Flags) => run(path, flags, invocation));
}

function run(path: string, flags: Flags, invocation: Invocation): void {
  const { inputs, outputs, terminal } = invocation;
  const { output, ...reading } = flags;
  if (/\.(?!html?$)\w+$/i.test(output)) throw new UsageError(`${output} is no name for a page`, 'end it in .html');
  const settings = settingsOf(flags, invocation);
  invocation.library(flags.fromLib);
  const others = new Set(inputs.files.values());
  const findings = gather(
    {
      read: () => {
        const input = invocation.read(path, { ...reading, lib: flags.fromLib ?? flags.lib }, true);
        if (!('design' in input)) invocation.refuseSettings(path, reading);
        outputs.vet(output);
        return input;
      },
      asDeck: (input) => invocation.asDeck(input, reading),
      files: () => [inputs.files.get(path)!, ...[...inputs.files.values()].filter((file) => !others.has(file))],
    },
    settings,
  );
  // Reading has reported its own.
  invocation.report(findings.diagnostics.filter((diagnostic) => !findings.input?.diagnostics.includes(diagnostic)));
  terminal.progress?.('drawing');
  outputs.write(output, pageOf(findings).html);
  outputs.commit();
  invocation.print(summary(findings, flags));
  if (findings.outcome === 'broken') throw findings.crash;
  invocation.status = { sound: EXIT.success, undecided: EXIT.undecided, faulty: EXIT.fault }[findings.outcome];
}

function settingsOf(flags: Flags, invocation: Invocation): Settings {
  const { inputs, registry, terminal } = invocation;
  const read = (path: string | undefined) => (path === undefined ? undefined : inputs.read(path));
  const hardware = { ...flags, registry, cycles: flags.checkCycles };
  return {
    views: flags.views,
    synthesis: { ...hardware, library: invocation.library(flags.lib), progress: terminal.progress },
    arrays: { ...hardware, reset: flags.reset === 'sync' ? 'sync' : 'none', pins: read(flags.pins) },
    waves: { ...flags, stimulus: read(flags.stimulus), commands: read(flags.commands) },
  };
}

function summary(findings: Findings, { json, views = VIEWS }: Flags): string[] {
  const verdict = verdictOf(findings);
  const missing = (findings.input ? views : []).flatMap((view) => {
    const made = findings[view === 'schematic' ? 'synthesis' : view];
    if ('result' in made) return [];
    return { view, reason: [made.reason, ...made.diagnostics.slice(0, 1).map(({ message }) => message)].join(': ') };
  });
  if (json) return [JSON.stringify({ verdict, missing }, undefined, 2)];
  const lines = missing.map(({ view, reason }) => `  no ${view}. ${reason}`);
  return [`${findings.name}. ${VERDICT_WORDS[verdict]}`, ...lines].map(printable);
}
