import type { ResetStyle } from '@decksmith/logic';
import { convert, convertLogic } from '@decksmith/pipeline/internal';
import { UsageError } from '@decksmith/source';
import type { Command } from 'commander';
import { formatOf, type Invocation } from '../invocation.ts';
import { choice, type DeckFlags, paths, portOptions, type WriteOrderFlag, writeOrderOption } from '../options.ts';

interface Flags extends DeckFlags, WriteOrderFlag {
  readonly output: readonly string[];
  readonly reset: ResetStyle;
}

const FORMATS = { '.v': 'verilog', '.pla': 'pla', '.pld': 'cupl', '.jed': 'jedec' } as const;

export function addConvert(program: Command, invocation: Invocation): void {
  const command = program
    .command('convert')
    .description('write readable RTL Verilog, or a table or a fuse file in another format')
    .argument('<file>')
    .requiredOption(
      '-o, --output <file>',
      'a .v file; from a table or a fuse file, also .pla, .pld or .jed (repeatable)',
      paths,
    )
    .addOption(choice('--reset <style>', 'the reset input', ['sync', 'async', 'none'], 'sync'))
    .addOption(writeOrderOption());
  portOptions(command).action((path: string, flags: Flags) => {
    const wanted = flags.output.map((output) => ({ output, format: formatOf(output, FORMATS) }));
    const input = invocation.open(path, flags, true);
    for (const { output, format } of wanted) {
      if (format === 'verilog') invocation.outputs.write(output, convert(invocation.asDeck(input, flags), flags.reset));
      else if ('design' in input)
        throw new UsageError(`a deck converts only to .v, and not to ${output}`, 'for arrays, use pla');
      else {
        const order = flags.writePairOrder ?? input.pairOrder ?? 'true-first';
        invocation.outputs.write(output, convertLogic(input, format, order));
        if (format === 'jedec' && input.pairOrder) invocation.notePairOrder(output, 'written', order);
      }
    }
    invocation.outputs.commit();
  });
}
