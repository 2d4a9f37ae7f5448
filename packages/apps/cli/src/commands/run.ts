import {
  BUILT_IN,
  formOf,
  type PassRun,
  planOf,
  runPasses,
  runSummary,
  VIEWS,
  writeCircuit,
  writerFor,
} from '@decksmith/pipeline/internal';
import { columns, printable } from '@decksmith/source';
import type { Command } from 'commander';
import { toOption } from '../formats.ts';
import type { Invocation } from '../invocation.ts';
import { type MappingFlags, mappingOptions, mappingSettings } from '../mapping-options.ts';
import { optimizeOptions, paths } from '../options.ts';
import { checkLines, passLines } from '../report.ts';
import { deliver, isPiped, wantedBy } from '../results.ts';

export function addRun(program: Command, invocation: Invocation): void {
  const command = program
    .command('run')
    .description('run a list of passes, check the result, and save it as JSON or write it')
    .argument('<file>')
    .option(
      '-o, --output <file>',
      '.dsir, or any format that the last form has; the default is to print it as JSON (repeatable)',
      paths,
    )
    .addOption(toOption())
    .addHelpText('after', () => {
      const rows = BUILT_IN.passes.map(({ name, from, to, description = '' }) => [
        name,
        to ? `${from} to ${to}` : from,
        description,
      ]);
      return ['', 'Passes:', ...columns(rows, '  ')].join('\n');
    });
  optimizeOptions(mappingOptions(command)).action((path: string, flags: MappingFlags) => {
    const wanted = wantedBy({ ...flags, to: flags.to ?? (flags.output || flags.json ? undefined : 'saved') });
    const { input, options } = invocation.openToOptimize(path, { ...flags, lib: flags.fromLib ?? flags.lib });
    const { last } = planOf(formOf(input), options);
    const writers = wanted.map((one) => writerFor(one, VIEWS[last], invocation.registry));
    const settings = mappingSettings(flags, invocation.library(flags.lib), writers);
    for (const output of flags.output ?? []) invocation.outputs.vet(output);
    const run = runPasses(input, { ...options, ...settings });
    invocation.report(run.diagnostics);
    writers.forEach((writer, at) => deliver(invocation, wanted[at]!, writeCircuit(writer, run.circuit, flags)));
    invocation.outputs.commit();
    if (!isPiped(wanted)) invocation.print(flags.json ? [JSON.stringify(runSummary(run), undefined, 2)] : summary(run));
  });
}

function summary({ circuit: { form, data }, trail, checked }: PassRun): string[] {
  const { name } = 'shell' in data ? data.shell : data;
  return [`${printable(name)}: ${form}`, ...passLines(trail), ...checkLines(checked)];
}
