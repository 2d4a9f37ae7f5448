import { groupBy } from '@decksmith/ir';
import { areaOf, cellsOf } from '@decksmith/logic';
import {
  netlistSummary,
  type Synthesis,
  synthesize,
  testBench,
  VIEWS,
  writeNetlist,
  writerFor,
} from '@decksmith/pipeline/internal';
import { columns, plural, printable, UsageError } from '@decksmith/source';
import type { Command } from 'commander';
import { NETWORK_HELP, toOption } from '../formats.ts';
import type { Invocation } from '../invocation.ts';
import { type MappingFlags, mappingOptions, mappingSettings } from '../mapping-options.ts';
import { optimizeOptions, paths, wholeNumber } from '../options.ts';
import { OutputOption } from '../output-option.ts';
import { checkLines, passLines, reductionLines, storageLines } from '../report.ts';
import { deliver, isPiped, wantedBy } from '../results.ts';

interface Flags extends MappingFlags {
  readonly modular?: boolean;
  readonly testbench?: string;
  readonly stimulus?: string;
  readonly cycles?: number;
}

export function addSynth(program: Command, invocation: Invocation): void {
  const command = program
    .command('synth')
    .description('optimize a deck or a netlist, map it onto standard cells, and check the result against it')
    .argument('<file>')
    .option(
      '-o, --output <file>',
      `${NETWORK_HELP}; .cadat or .txt for the tables, .genlib for the library (repeatable)`,
      paths,
    )
    .addOption(toOption());
  mappingOptions(command)
    .option('--modular', 'synthesize each module once, and keep the hierarchy')
    .addOption(new OutputOption('--testbench <file>', 'also write a self-checking Verilog test bench'))
    .option('--stimulus <file>', "the test bench's inputs, as CSV")
    .option('--cycles <n>', "the test bench's length (default: 256, or that of the stimulus)", wholeNumber);
  optimizeOptions(command).action((path: string, flags: Flags) => {
    const { inputs, outputs } = invocation;
    if (flags.testbench === undefined && (flags.stimulus !== undefined || flags.cycles !== undefined))
      throw new UsageError('--stimulus and --cycles are for a test bench', 'add --testbench FILE');
    const wanted = wantedBy(flags);
    const writers = wanted.map((one) => writerFor(one, VIEWS.netlist, invocation.registry));
    const { input, options } = invocation.openToOptimize(path, { ...flags, lib: flags.fromLib ?? flags.lib });
    const settings = mappingSettings(flags, invocation.library(flags.lib), writers);
    const stimulus = flags.stimulus === undefined ? undefined : inputs.read(flags.stimulus);
    for (const output of flags.output ?? []) outputs.vet(output);

    const result = synthesize(input, { ...options, ...settings });
    invocation.report(result.diagnostics);
    invocation.terminal.progress?.('writing');
    writers.forEach((writer, at) => deliver(invocation, wanted[at]!, writeNetlist(writer, result, flags)));
    if (flags.testbench !== undefined) {
      const bench = testBench(input, result, { stimulus, cycles: flags.cycles, seed: flags.seed });
      invocation.report(bench.diagnostics);
      outputs.write(flags.testbench, bench.text);
    }
    outputs.commit();
    if (!isPiped(wanted))
      invocation.print(flags.json ? [JSON.stringify(netlistSummary(result), undefined, 2)] : summary(result, flags));
  });
}

function summary(result: Synthesis, { goal }: Flags): string[] {
  const { shell, library, flipFlops } = result.flat;
  const instances = cellsOf(result.flat);
  const { area, flipFlopArea, delay, criticalPath, modules } = netlistSummary(result);
  const rows = [instances, flipFlopArea ? flipFlops : []].flatMap(
    (list: readonly { cell: { name: string; area: number } }[]) =>
      [...groupBy(list, ({ cell }) => cell)]
        .map(([{ name }, placed]) => [printable(name), `${placed.length}`, `${areaOf(placed)}`])
        .sort(([a], [b]) => (a! < b! ? -1 : 1)),
  );
  const withUnit = (value: number, unit: string | undefined): string => `${value}${unit ? ` ${unit}` : ''}`;
  const storage = `${plural(flipFlops.length, 'flip-flop')}${flipFlopArea ? ` of area ${flipFlopArea}` : ''}`;
  const { from, to, steps } = criticalPath;
  return [
    `${printable(shell.name)} in ${printable(library.name)}: ${plural(instances.length, 'cell')} of area ${withUnit(area, library.areaUnit)}, and ${storage}`,
    ...columns([['CELL', 'COUNT', 'AREA'], ...rows], '  '),
    ...(modules
      ? columns(
          [
            ['MODULE', 'USES', 'CELLS', 'AREA'],
            ...modules.map((one) => [one.name, `${one.uses}`, `${one.cells}`, `${one.area}`]),
          ],
          '  ',
        )
      : []),
    ...storageLines(
      shell,
      result.parts.reduce((sum, { unobservedBits }) => sum + unobservedBits, 0),
    ),
    ...reductionLines(result.facts, result.parts),
    `Critical path: ${withUnit(delay, library.timeUnit)}, from ${printable(from)} through ${plural(steps.length, 'cell')} to ${printable(to)}`,
    ...(goal === 'delay' && steps.length
      ? columns(
          [
            ['CELL', 'ARRIVAL', 'SIGNAL'],
            ...steps.map(({ cell, arrival, signal = '' }) => [cell, `${arrival}`, signal].map(printable)),
          ],
          '  ',
        )
      : []),
    ...passLines(result.trail),
    ...checkLines(result.checked),
  ];
}
