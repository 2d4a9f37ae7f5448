import { listEquations } from '@decksmith/pipeline/internal';
import type { Command } from 'commander';
import type { Invocation } from '../invocation.ts';
import { type DeckFlags, deckOptions, wholeNumber } from '../options.ts';

export function addTranslate(program: Command, invocation: Invocation): void {
  const command = program
    .command('translate')
    .description('print the facility table, and the Boolean and register-transfer equations')
    .argument('<deck>')
    .option('--pass <n>', 'stop after this pass, from 1 to 7', wholeNumber);
  deckOptions(command).action((path: string, flags: DeckFlags & { pass?: number }) => {
    invocation.terminal.out(listEquations(invocation.load(path, flags), flags.pass));
  });
}
