import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';

/** A folder that is filled once for the whole run, by the first test to ask. The tests only read it. */
export function oncePerRun(name, fill) {
  const place = join(process.env.DECKSMITH_SCRATCH, name);
  if (existsSync(place)) return place;
  // Two workers may both start, and neither may see the other's half-filled folder.
  const draft = `${place}.${process.pid}`;
  rmSync(draft, { recursive: true, force: true });
  mkdirSync(draft);
  fill(draft);
  try {
    renameSync(draft, place);
  } catch (error) {
    if (!existsSync(place)) throw error;
  }
  return place;
}
