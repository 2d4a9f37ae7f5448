import { checkCommands } from '@decksmith/pipeline/internal';
import type { Command } from 'commander';
import type { Invocation } from '../invocation.ts';
import { type DeckFlags, deckOptions } from '../options.ts';

export function addCheck(program: Command, invocation: Invocation): void {
  deckOptions(
    program
      .command('check')
      .description('report errors and warnings')
      .argument('<files...>', 'decks; - is standard input'),
  ).action((paths: string[], flags: DeckFlags) => {
    for (const path of paths) invocation.attempt(() => invocation.report(checkCommands(invocation.load(path, flags))));
  });
}
