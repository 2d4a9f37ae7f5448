import { realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { PROBES } from '../probes.ts';

/** The same for all names of one file, whether or not it is there yet. */
export function identityOf(path: string): string {
  const whole = resolve(path);
  if (PROBES.kind(whole)) return realpathSync.native(whole);
  return dirname(whole) === whole ? whole : join(identityOf(dirname(whole)), basename(whole));
}
