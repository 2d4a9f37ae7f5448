import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { printable, UsageError } from '@decksmith/source';
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Invocation } from '../invocation.ts';
import { wholeNumber } from '../options.ts';
import { serveFiles } from '../server.ts';
import { attemptTo } from '../system-errors.ts';

const PORT = 8170;

function portNumber(text: string): number {
  if (wholeNumber(text) > 65_535) throw new InvalidArgumentError('Write a number up to 65535.');
  return wholeNumber(text);
}

export function addPlayground(program: Command, invocation: Invocation): void {
  program
    .command('playground')
    .description('serve a page on this computer in which decks can be edited and looked at')
    .option('--port <n>', `the port on 127.0.0.1; 0 takes a free one (default: ${PORT})`, portNumber)
    .addOption(new Option('--out-dir <folder>', 'copy the page there for hosting, and serve nothing').conflicts('port'))
    .action(({ port = PORT, outDir }: { port?: number; outDir?: string }) => {
      const files = playgroundFiles(invocation.script);
      if (outDir !== undefined) {
        for (const [name, bytes] of files) invocation.outputs.write(join(outDir, name), bytes);
        invocation.outputs.commit();
        return invocation.print([`The playground is in ${printable(outDir)}. Any server of static files can host it.`]);
      }
      const announce = (url: string): void =>
        invocation.attempt(() => invocation.print([`The playground is at ${url} until you press Ctrl-C.`]));
      invocation.when(serveFiles(files, port, announce), (error) => {
        if (error) throw error;
      });
    });
}

/** They lie beside the built command. */
function playgroundFiles(script: string | undefined): Map<string, Uint8Array> {
  if (!script) throw new UsageError('the playground takes a command of its own', 'run decksmith playground');
  const folder = join(dirname(script), 'playground');
  return attemptTo(
    'read',
    folder,
    () => new Map(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))])),
  );
}
