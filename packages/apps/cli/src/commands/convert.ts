import type { ResetStyle } from '@decksmith/logic';
import { convert } from '@decksmith/pipeline/internal';
import type { Command } from 'commander';
import { formatOf, type Invocation } from '../invocation.ts';
import { choice, type DeckFlags, paths, portOptions } from '../options.ts';

interface Flags extends DeckFlags {
  readonly output: readonly string[];
  readonly reset: ResetStyle;
}

export function addConvert(program: Command, invocation: Invocation): void {
  const command = program
    .command('convert')
    .description("write readable RTL Verilog that keeps the deck's names")
    .argument('<file>')
    .requiredOption('-o, --output <file>', 'a .v file (repeatable)', paths)
    .addOption(choice('--reset <style>', 'the reset input', ['sync', 'async', 'none'], 'sync'));
  portOptions(command).action((path: string, flags: Flags) => {
    const writers = flags.output.map((output) => ({ output, write: formatOf(output, { '.v': convert }) }));
    const loaded = invocation.load(path, flags);
    for (const { output, write } of writers) invocation.outputs.write(output, write(loaded, flags.reset));
    invocation.outputs.commit();
  });
}
