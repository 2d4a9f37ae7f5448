/** What `report` and `draw` share: the options of the jobs behind the views, and running those jobs. */
import { type Findings, gather, type Settings, type ViewName } from '@decksmith/report/internal';
import type { Command } from 'commander';
import { parseLimits } from './commands/pla.ts';
import { EXIT, type Invocation } from './invocation.ts';
import { cellOptions } from './mapping-options.ts';
import { choice, names, type OptimizeFlags, optimizeOptions, wholeNumber } from './options.ts';

export interface ViewFlags
  extends
    Omit<OptimizeFlags, 'output'>,
    Pick<Settings['synthesis'], 'modular' | 'clocking'>,
    Pick<Settings['arrays'], 'device' | 'limits' | 'scope' | 'powerUp' | 'maxArrays' | 'split'>,
    Pick<Settings['waves'], 'cycles' | 'watch'> {
  readonly views?: readonly ViewName[];
  readonly fromLib?: string;
  readonly pins?: string;
  readonly stimulus?: string;
  readonly commands?: string;
}

export function viewOptions(command: Command): Command {
  cellOptions(command)
    .option('--modular', 'synthesize each module once, and keep the hierarchy')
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
  return optimizeOptions(command);
}

/** Runs the jobs, and reports their diagnostics. An output that is one of the inputs is refused first. */
export function findViews(
  path: string,
  flags: ViewFlags,
  output: string | undefined,
  invocation: Invocation,
): Findings {
  const { inputs, outputs } = invocation;
  const settings = settingsOf(flags, invocation);
  invocation.library(flags.fromLib);
  const others = new Set(inputs.files.values());
  const findings = gather(
    {
      read: () => {
        const input = invocation.read(path, { ...flags, lib: flags.fromLib ?? flags.lib }, true);
        if (!('design' in input)) invocation.refuseSettings(path, flags);
        if (output !== undefined) outputs.vet(output);
        return input;
      },
      asDeck: (input) => invocation.asDeck(input, flags),
      files: () => [inputs.files.get(path)!, ...[...inputs.files.values()].filter((file) => !others.has(file))],
    },
    settings,
  );
  // Reading has reported its own.
  invocation.report(findings.diagnostics.filter((diagnostic) => !findings.input?.diagnostics.includes(diagnostic)));
  return findings;
}

export function statusOf({ outcome, crash }: Findings): number {
  if (outcome === 'broken') throw crash;
  return { sound: EXIT.success, undecided: EXIT.undecided, faulty: EXIT.fault }[outcome];
}

function settingsOf(flags: ViewFlags, invocation: Invocation): Settings {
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
