import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { PlaLimits } from '@decksmith/logic';
import { generatePla, type PlaJob, plaSummary } from '@decksmith/pipeline/internal';
import { columns, plural, printable } from '@decksmith/source';
import { type Command, InvalidArgumentError } from 'commander';
import type { Invocation } from '../invocation.ts';
import { choice, type HardwareFlags, hardwareOptions } from '../options.ts';
import { checkLines, storageLines } from '../report.ts';

interface Flags extends HardwareFlags {
  readonly outDir: string;
  readonly limits?: PlaLimits;
  readonly reset: 'sync' | 'none';
}

function parseLimits(text: string): PlaLimits {
  const [, inputs, terms, outputs] = /^(\d{1,9})x(\d{1,9})x(\d{1,9})$/i.exec(text)?.map(Number) ?? [];
  if (!inputs || !terms || !outputs)
    throw new InvalidArgumentError('Write three numbers of at least 1, as in 16x48x8.');
  return { inputs, terms, outputs };
}

export function addPla(program: Command, invocation: Invocation): void {
  const command = program
    .command('pla')
    .description("partition a deck's logic into programmable logic arrays, and check them against it")
    .argument('<file>')
    .requiredOption('--out-dir <folder>', 'where the arrays, the program table and the wiring go')
    .option('--limits <INPUTSxTERMSxOUTPUTS>', 'the size of an array (default: 16x48x8)', parseLimits)
    .addOption(choice('--scope <scope>', 'the logic to realize', ['all'], 'all'))
    .addOption(choice('--reset <style>', 'whether the arrays get a reset input', ['sync', 'none'], 'none'));
  hardwareOptions(command).action((path: string, flags: Flags) => {
    const result = generatePla(invocation.load(path, flags), { ...flags, cycles: flags.checkCycles });
    invocation.report(result.checked.diagnostics);
    for (const [name, text] of result.files) invocation.outputs.write(join(flags.outDir, name), text);
    invocation.outputs.commit();
    const stale = join(flags.outDir, `array${result.arrays.length + 1}.pla`);
    if (existsSync(stale))
      invocation.terminal.err(
        `decksmith: warning: ${printable(stale)} and any arrays after it are not part of this program\n`,
      );
    invocation.print(flags.json ? [JSON.stringify(plaSummary(result), undefined, 2)] : summary(result));
  });
}

function summary({ program: { shell, limits }, arrays, unobservedBits, checked }: PlaJob): string[] {
  const terms = arrays.reduce((sum, array) => sum + array.terms, 0);
  const size = `${plural(arrays.length, 'array')} within ${limits.inputs}x${limits.terms}x${limits.outputs}`;
  const rows = arrays.map((array) => [array.file, `${array.inputs}`, `${array.terms}`, `${array.outputs}`]);
  return [
    `${shell.name}: ${size}, with ${plural(terms, 'term')}, and ${plural(shell.flops.length, 'flip-flop')}`,
    ...columns([['FILE', 'INPUTS', 'TERMS', 'OUTPUTS'], ...rows], '  '),
    ...storageLines(shell, unobservedBits),
    ...checkLines(checked),
  ];
}
