import type { Command } from 'commander';
import { writeDeclarations } from '../declarations.ts';
import { depfileOptions } from '../depfile.ts';
import type { Invocation } from '../invocation.ts';
import { type DeckFlags, deckOptions } from '../options.ts';

export function addTypes(program: Command, invocation: Invocation): void {
  const command = program
    .command('types')
    .description("write the TypeScript declarations of a deck's import beside it, as NAME.d.EXT.ts")
    .argument('<files...>');
  depfileOptions(deckOptions(command).optionsGroup('For other tools:'), invocation).action(
    (paths: string[], flags: DeckFlags) => {
      invocation.readsSeveral = paths.length > 1;
      for (const path of paths)
        invocation.attempt(() => writeDeclarations(path, invocation.load(path, flags).design, invocation.outputs));
      invocation.outputs.commit();
    },
  );
}
