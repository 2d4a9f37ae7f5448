/** The decks that a configuration's paths and globs name. */
import { readdirSync } from 'node:fs';
import { dirname, isAbsolute, join, relative } from 'node:path';
import { didYouMean } from '@decksmith/source';
import type * as Globby from 'tinyglobby';
import { PROBES } from '../probes.ts';
import type { Path, Problems } from './config/problems.ts';
import type { Config, DeckGroup } from './config/types.ts';
import { tidy } from './recorder.ts';

export interface Deck {
  readonly file: string;
  /** Its folder, from the fixed start of the glob that found it. */
  readonly subdir: string;
  readonly group: DeckGroup;
  readonly groupPath: Path;
  /** Of its pattern. */
  readonly path: Path;
}

/** The items of what may be one or a list, each with its path. */
export function itemsOf<Item>(value: Item | readonly Item[] | undefined, path: Path): [Item, Path][] {
  if (Array.isArray(value)) return (value as Item[]).map((item, at) => [item, [...path, at]]);
  return value === undefined ? [] : [[value as Item, path]];
}

export const fromFolder = (path: string): string => tidy(isAbsolute(path) ? relative('.', path) : path);

export function findDecks({ decks }: Config, problems: Problems): Deck[] {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Only a build loads it, and its ES module needs import.meta.
  const globby = require('tinyglobby') as typeof Globby;
  const exclusions = (patterns: readonly unknown[]): string[] =>
    patterns.flatMap((one) => (typeof one === 'string' && one.startsWith('!') ? [one.slice(1)] : []));
  const common = exclusions(decks);
  return decks.flatMap((entry, at) => {
    const groupPath = ['decks', at];
    const group = typeof entry === 'string' ? { files: entry } : entry;
    const patterns = itemsOf(group.files, typeof entry === 'string' ? groupPath : [...groupPath, 'files']);
    const ignore = [...common, ...exclusions(patterns.map(([pattern]) => pattern))];
    return patterns.flatMap(([pattern, path]): Deck[] => {
      if (pattern.startsWith('!')) return [];
      if (PROBES.kind(pattern) || !globby.isDynamicPattern(pattern))
        return isFile(pattern, path, problems)
          ? [{ file: fromFolder(pattern), subdir: '.', group, groupPath, path }]
          : [];
      const installed = pattern.includes('node_modules') ? [] : ['**/node_modules/**'];
      const files = globby.globSync(pattern, { ignore: [...ignore, ...installed], expandDirectories: false });
      if (!files.length) problems.noMatch(path, pattern);
      const steps = pattern.split('/');
      const base = steps
        .slice(
          0,
          steps.findIndex((step) => globby.isDynamicPattern(step)),
        )
        .join('/');
      return files
        .sort()
        .map((file) => ({ file: tidy(file), subdir: tidy(relative(base, dirname(file))), group, groupPath, path }));
    });
  });
}

/** Reports one that is not. */
export function isFile(file: string, path: Path, problems: Problems): boolean {
  const kind = PROBES.kind(file);
  if (kind === 'file') return true;
  if (kind) {
    const hint =
      kind === 'folder' ? `for the decks in it, write a glob such as ${tidy(join(file, '*.ddl'))}` : undefined;
    problems.error(path, `${file} is a ${kind}`, { hint });
  } else problems.error(path, `there is no file ${file}`, { hint: didYouMean(tidy(file), neighboursOf(file)) });
  return false;
}

function neighboursOf(file: string): string[] {
  try {
    return readdirSync(dirname(file))
      .sort()
      .map((name) => tidy(join(dirname(file), name)));
  } catch {
    return [];
  }
}
