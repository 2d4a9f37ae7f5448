import { listEquations, listLogic, listRelation, type Model, MODELS } from '@decksmith/pipeline/internal';
import { UsageError } from '@decksmith/source';
import type { Command } from 'commander';
import type { Invocation } from '../invocation.ts';
import { choice, type DeckFlags, deckOptions, readPortsOption, unrollOption, wholeNumber } from '../options.ts';

export function addTranslate(program: Command, invocation: Invocation): void {
  const command = program
    .command('translate')
    .description("print a deck's facility table and equations, or the equations of a table or a fuse file")
    .argument('<file>')
    .option('--pass <n>', 'stop after this pass, from 1 to 7', wholeNumber)
    .option('--minimize', 'minimize the equations, and check them')
    .addOption(choice('--model <model>', 'list what this model allows on the ports of a transistor circuit', MODELS));
  readPortsOption(unrollOption(deckOptions(command))).action(
    (path: string, flags: DeckFlags & { pass?: number; minimize?: boolean; model?: Model }) => {
      if (flags.model) {
        if (flags.pass ?? flags.minimize) throw new UsageError('a relation has no passes, and is not minimized');
        return invocation.terminal.out(listRelation(invocation.load(path, flags), flags.model));
      }
      const input = invocation.open(path, flags);
      if (!('design' in input) && flags.pass !== undefined) throw new UsageError('only a deck is translated in passes');
      invocation.terminal.out('design' in input ? listEquations(input, flags) : listLogic(input, flags.minimize));
    },
  );
}
