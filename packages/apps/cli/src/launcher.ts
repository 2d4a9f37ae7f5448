/**
 * Starts the bundled command with the code that V8 compiled for it at build time, which saves a fifth of a short run.
 * Under any other version of Node there is no such file, and the command is compiled as usual.
 */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

const filename = join(__dirname, 'command.cjs');
const saved = join(__dirname, `command.${process.version}.${process.arch}.cache`);

const script = new Script(readFileSync(filename, 'latin1'), {
  filename,
  ...(existsSync(saved) && { cachedData: readFileSync(saved) }),
});
type Command = (load: NodeJS.Require, self: string, importModule: (url: string) => Promise<unknown>) => void;
(script.runInThisContext() as Command)(require, __filename, (url) => import(url));
if (process.env.DECKSMITH_SAVE_CODE) writeFileSync(saved, script.createCachedData());
