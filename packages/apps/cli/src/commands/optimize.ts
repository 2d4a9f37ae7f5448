import { type Optimization, optimize, optimizeSummary, writerFor } from '@decksmith/pipeline/internal';
import { plural, printable } from '@decksmith/source';
import type { Command } from 'commander';
import { NETWORK_HELP, toOption } from '../formats.ts';
import type { Invocation } from '../invocation.ts';
import { type OptimizeFlags, optimizeOptions, paths } from '../options.ts';
import { checkLines, passLines, reductionLines, storageLines } from '../report.ts';
import { deliver, isPiped, wantedBy } from '../results.ts';

export function addOptimize(program: Command, invocation: Invocation): void {
  const command = program
    .command('optimize')
    .description('optimize a deck or a netlist as ANDs and inverters, and check the result against it')
    .argument('<file>')
    .option('-o, --output <file>', `${NETWORK_HELP} (repeatable)`, paths)
    .addOption(toOption());
  optimizeOptions(command).action((path: string, flags: OptimizeFlags) => {
    const wanted = wantedBy(flags);
    const writers = wanted.map((one) => writerFor(one, ['network'], invocation.registry));
    const { input, options } = invocation.openToOptimize(path, flags);
    for (const output of flags.output ?? []) invocation.outputs.vet(output);
    const optimization = optimize(input, options);
    invocation.report(optimization.diagnostics);
    writers.forEach((writer, at) => deliver(invocation, wanted[at]!, writer.write(optimization.result, {})));
    invocation.outputs.commit();
    if (isPiped(wanted)) return;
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
    ...passLines(optimization.trail),
    ...checkLines(checked),
  ];
}
