/** Loads the user's plug-ins. */
import { existsSync } from 'node:fs';
import { join, relative } from 'node:path';
import type * as Url from 'node:url';
import { failureOf, Registry, requirePlugin } from '@decksmith/pipeline/internal';
import type { Plugin } from '@decksmith/plugin';
import { UsageError } from '@decksmith/source';
import { builtin } from './builtin.ts';
import type { Inputs } from './inputs.ts';
import { importModule } from './modules.ts';

/** The file that a path names, or else the entry of a package that is installed for the current folder. */
export async function locatePlugin(name: string): Promise<string> {
  if (existsSync(name) || /^[./]|^[a-z]:/i.test(name)) return name;
  const { pathToFileURL, fileURLToPath } = builtin<typeof Url>('node:url');
  const resolver = await import('import-meta-resolve');
  try {
    return relative('.', fileURLToPath(resolver.resolve(name, pathToFileURL(join(process.cwd(), 'index.js')).href)));
  } catch {
    throw new UsageError(`the plug-in ${name} is neither a file nor an installed package`);
  }
}

export async function loadPlugins(names: readonly string[], inputs: Inputs): Promise<Registry> {
  const plugins: Plugin[] = [];
  for (const name of names) {
    const path = await locatePlugin(name);
    inputs.bytes(path, true);
    const module = await importModule(path, inputs).catch((error: unknown) => {
      throw failureOf(`loading the plug-in ${name}`, error);
    });
    plugins.push(requirePlugin((module as { default?: unknown }).default, `the default export of ${name}`));
  }
  return new Registry(plugins);
}
