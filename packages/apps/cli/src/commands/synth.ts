import { groupBy } from '@decksmith/ir';
import type { ResetStyle } from '@decksmith/logic';
import {
  NETLIST_FORMATS,
  type NetlistFormatName,
  netlistSummary,
  type Synthesis,
  synthesize,
} from '@decksmith/pipeline/internal';
import { columns, plural, printable } from '@decksmith/source';
import type { Command } from 'commander';
import { formatOf, type Invocation } from '../invocation.ts';
import { choice, type HardwareFlags, hardwareOptions, paths } from '../options.ts';
import { checkLines, storageLines } from '../report.ts';

interface Flags extends HardwareFlags {
  readonly lib: string;
  readonly output?: readonly string[];
  readonly reset: ResetStyle;
  readonly cellModels: boolean;
}

const EXTENSIONS: Record<string, NetlistFormatName> = {
  '.v': 'verilog',
  '.blif': 'blif',
  '.cadat': 'cadat',
  '.txt': 'cadat',
  '.genlib': 'genlib',
};

export function addSynth(program: Command, invocation: Invocation): void {
  const command = program
    .command('synth')
    .description('map a deck onto standard cells, and check the netlist against it')
    .argument('<file>')
    .option(
      '-o, --output <file>',
      '.v, .blif, .cadat or .txt for the tables, .genlib for the library (repeatable)',
      paths,
    )
    .option('--lib <library>', 'cadat, or a genlib file', 'cadat')
    .addOption(choice('--reset <style>', 'the reset input', ['sync', 'async', 'none'], 'sync'))
    .option('--no-cell-models', 'leave the models of the cells out of Verilog');
  hardwareOptions(command).action((path: string, flags: Flags) => {
    const writers = (flags.output ?? []).map((output) => ({
      output,
      write: NETLIST_FORMATS[formatOf(output, EXTENSIONS)],
    }));
    const loaded = invocation.load(path, flags);
    const library = flags.lib === 'cadat' ? undefined : invocation.inputs.read(flags.lib);
    const result = synthesize(loaded, { ...flags, library, cycles: flags.checkCycles });
    invocation.report(result.checked.diagnostics);
    for (const { output, write } of writers) invocation.outputs.write(output, write(result.netlist, flags.cellModels));
    invocation.outputs.commit();
    invocation.print(flags.json ? [JSON.stringify(netlistSummary(result), undefined, 2)] : summary(result));
  });
}

function summary({ netlist, area, unobservedBits, checked }: Synthesis): string[] {
  const { shell, library, instances } = netlist;
  const rows = [...groupBy(instances, ({ cell }) => cell)]
    .map(([cell, { length }]) => [cell.name, `${length}`, `${Number((length * cell.area).toPrecision(12))}`])
    .sort(([a], [b]) => (a! < b! ? -1 : 1));
  const size = `area ${area}${library.areaUnit ? ` ${library.areaUnit}` : ''}`;
  return [
    `${shell.name} in ${printable(library.name)}: ${plural(instances.length, 'cell')} of ${size}, and ${plural(shell.flops.length, 'flip-flop')}`,
    ...columns([['CELL', 'COUNT', 'AREA'], ...rows], '  '),
    ...storageLines(shell, unobservedBits),
    ...checkLines(checked),
  ];
}
