import { groupBy } from '@decksmith/ir';
import { areaOf, cellsOf } from '@decksmith/logic';
import {
  BUFFERED_FORMATS,
  isLiberty,
  NETLIST_FORMATS,
  netlistSummary,
  type Synthesis,
  synthesize,
  testBench,
} from '@decksmith/pipeline/internal';
import { columns, plural, printable, UsageError } from '@decksmith/source';
import type { Command } from 'commander';
import { formatOf, NETLIST_EXTENSIONS, NETWORK_HELP } from '../formats.ts';
import type { Invocation } from '../invocation.ts';
import { choice, type OptimizeFlags, optimizeOptions, paths, wholeNumber } from '../options.ts';
import { OutputOption } from '../output-option.ts';
import { checkLines, reductionLines, storageLines } from '../report.ts';

interface Flags extends OptimizeFlags {
  readonly fromLib?: string;
  readonly cellModels: boolean;
  readonly memoryModels?: boolean;
  readonly modular?: boolean;
  readonly clocking: 'enable' | 'gated';
  readonly invertedOutputs?: boolean;
  readonly outputBuffers?: boolean;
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
    .option('--lib <library>', 'the cells to map onto: cadat, or a Liberty or genlib file', 'cadat')
    .option('--from-lib <library>', 'the cells of a netlist that is read, if they are not those of --lib')
    .option('--modular', 'synthesize each module once, and keep the hierarchy')
    .addOption(choice('--clocking <style>', 'how a register keeps its value', ['enable', 'gated'], 'enable'))
    .option('--inverted-outputs', "use the flip-flops' inverted outputs (default: unless BLIF is written)")
    .option('--no-inverted-outputs', 'leave them unused')
    .option(
      '--output-buffers',
      'buffer an output that repeats another port (default: unless Liberty cells go to Verilog)',
    )
    .option('--no-output-buffers', 'join the two with an assign')
    .option('--no-cell-models', 'leave the models of the cells out of Verilog')
    .option('--no-memory-models', 'write memories as black boxes in Verilog')
    .addOption(new OutputOption('--testbench <file>', 'also write a self-checking Verilog test bench'))
    .option('--stimulus <file>', "the test bench's inputs, as CSV")
    .option('--cycles <n>', "the test bench's length (default: 256, or that of the stimulus)", wholeNumber);
  optimizeOptions(command).action((path: string, flags: Flags) => {
    const { inputs, outputs } = invocation;
    if (flags.testbench === undefined && (flags.stimulus !== undefined || flags.cycles !== undefined))
      throw new UsageError('--stimulus and --cycles are for a test bench', 'add --testbench FILE');
    const writers = (flags.output ?? []).map((output) => ({
      output,
      format: formatOf(output, NETLIST_EXTENSIONS),
    }));
    const { input, options } = invocation.openToOptimize(path, { ...flags, lib: flags.fromLib ?? flags.lib });
    const library = invocation.library(flags.lib);
    const stimulus = flags.stimulus === undefined ? undefined : inputs.read(flags.stimulus);
    for (const { output } of writers) outputs.vet(output);

    // A latch of BLIF has one output, and the figures should hold for every file.
    const invertedOutputs = flags.invertedOutputs ?? writers.every(({ format }) => format !== 'blif');
    // With genlib, as in ABC, each output has a cell. With Liberty, as in Yosys, that is left to placement.
    const outputBuffers =
      flags.outputBuffers ??
      (!library || !isLiberty(library) || writers.some(({ format }) => BUFFERED_FORMATS.includes(format)));
    const result = synthesize(input, { ...options, library, invertedOutputs, outputBuffers });
    invocation.report(result.diagnostics);
    invocation.terminal.progress?.('writing');
    for (const { output, format } of writers) outputs.write(output, NETLIST_FORMATS[format](result, flags));
    if (flags.testbench !== undefined) {
      const bench = testBench(input, result, { stimulus, cycles: flags.cycles, seed: flags.seed });
      invocation.report(bench.diagnostics);
      outputs.write(flags.testbench, bench.text);
    }
    outputs.commit();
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
    ...checkLines(result.checked),
  ];
}
