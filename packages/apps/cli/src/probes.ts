/**
 * The questions that a command asks of the file system to decide what to read. A build keeps the answers, and asks
 * again to learn whether the command would read the same files.
 */
import { readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, relative } from 'node:path';

export const isAlike = (a: string, b: string): boolean => a.toUpperCase() === b.toUpperCase();

/** What is not there, or cannot be reached, has the empty answer. */
function orNothing(ask: () => string): string {
  try {
    return ask();
  } catch {
    return '';
  }
}

export const PROBES = {
  /** `folder`, `file` or `device`. */
  kind: (path: string): string =>
    orNothing(() => {
      const stats = statSync(path);
      return stats.isDirectory() ? 'folder' : stats.isFile() ? 'file' : 'device';
    }),
  /** The way to it from the working folder, with links followed. */
  real: (path: string): string => orNothing(() => relative('.', realpathSync.native(path)) || '.'),
  /** The names in its folder that differ from its own only in case, with `/` between them. */
  spellings: (path: string, list: (folder: string) => readonly string[] = readdirSync): string =>
    orNothing(() => {
      const name = basename(path);
      return list(dirname(path))
        .filter((entry) => isAlike(entry, name))
        .sort()
        .join('/');
    }),
};

export type Probe = keyof typeof PROBES;

/** A build's view of one of its steps. It has no standard input. */
export interface Observer {
  /** Keeps this thread's temporary files apart from another's. */
  readonly thread: number;
  /** @param bytes Undefined if it could not be read. */
  read(path: string, bytes: Uint8Array | undefined, isCode: boolean): void;
  asked(probe: Probe, path: string, answer: string): void;
  /** It may refuse, by throwing. */
  writing(path: string, temporary: string | undefined): void;
  wrote(path: string): void;
}
