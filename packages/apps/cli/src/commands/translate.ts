import { listEquations, listLogic } from '@decksmith/pipeline/internal';
import { UsageError } from '@decksmith/source';
import type { Command } from 'commander';
import type { Invocation } from '../invocation.ts';
import { type DeckFlags, deckOptions, readPortsOption, unrollOption, wholeNumber } from '../options.ts';

export function addTranslate(program: Command, invocation: Invocation): void {
  const command = program
    .command('translate')
    .description("print a deck's facility table and equations, or the equations of a table or a fuse file")
    .argument('<file>')
    .option('--pass <n>', 'stop after this pass, from 1 to 7', wholeNumber)
    .option('--minimize', 'minimize the equations, and check them');
  readPortsOption(unrollOption(deckOptions(command))).action(
    (path: string, flags: DeckFlags & { pass?: number; minimize?: boolean }) => {
      const input = invocation.open(path, flags);
      if (!('design' in input) && flags.pass !== undefined) throw new UsageError('only a deck is translated in passes');
      invocation.terminal.out('design' in input ? listEquations(input, flags) : listLogic(input, flags.minimize));
    },
  );
}
