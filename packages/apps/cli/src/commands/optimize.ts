import { NETWORK_FORMATS, type Optimization, optimize, optimizeSummary } from '@decksmith/pipeline/internal';
import { plural, printable } from '@decksmith/source';
import type { Command } from 'commander';
import { formatOf, NETWORK_EXTENSIONS, NETWORK_HELP } from '../formats.ts';
import type { Invocation } from '../invocation.ts';
import { type OptimizeFlags, optimizeOptions, paths } from '../options.ts';
import { checkLines, reductionLines, storageLines } from '../report.ts';

export function addOptimize(program: Command, invocation: Invocation): void {
  const command = program
    .command('optimize')
    .description('optimize a deck or a netlist as ANDs and inverters, and check the result against it')
    .argument('<file>')
    .option('-o, --output <file>', `${NETWORK_HELP} (repeatable)`, paths);
  optimizeOptions(command).action((path: string, flags: OptimizeFlags) => {
    const writers = (flags.output ?? []).map((output) => ({
      output,
      write: NETWORK_FORMATS[formatOf(output, NETWORK_EXTENSIONS)],
    }));
    const { input, options } = invocation.openToOptimize(path, flags);
    for (const { output } of writers) invocation.outputs.vet(output);
    const optimization = optimize(input, options);
    invocation.report(optimization.diagnostics);
    for (const { output, write } of writers) invocation.outputs.write(output, write(optimization.result));
    invocation.outputs.commit();
    invocation.print(
      flags.json ? [JSON.stringify(optimizeSummary(optimization), undefined, 2)] : summary(optimization),
    );
  });
}

function summary(optimization: Optimization): string[] {
  const { result, before, after, facts, unobservedBits, checked } = optimization;
  const size = `${plural(after.ands, 'AND')} from ${before.ands}, in ${plural(after.levels, 'level')} from ${before.levels}`;
  return [
    `${printable(result.shell.name)}: ${size}, and ${plural(result.shell.flops.length, 'flip-flop')}`,
    ...storageLines(result.shell, unobservedBits),
    ...reductionLines(facts, [optimization]),
    ...checkLines(checked),
  ];
}
