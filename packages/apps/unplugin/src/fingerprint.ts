import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { version } from '@decksmith/cli/files';
import type { Options } from './options.ts';
import type { Project } from './project.ts';

const plain = (_key: string, value: unknown): unknown =>
  typeof value === 'bigint' || typeof value === 'function' ? String(value) : value;

/** A key for a bundler's cache: our version, the options, the plug-ins' own modules, and whatever else is given. */
export function fingerprintOf(options: Options, project: Project, more: readonly (string | Uint8Array)[] = []): string {
  const hash = createHash('sha256');
  const plugins = project.pluginFiles.map((path) => readFileSync(path));
  for (const part of [version, JSON.stringify(options, plain), ...plugins, ...more])
    hash.update(`${part.length}:`).update(part);
  return hash.digest('hex').slice(0, 32);
}
