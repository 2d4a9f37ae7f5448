import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

let scratch;
afterAll(() => scratch && rmSync(scratch, { recursive: true }));

/** A new, empty folder, which goes when the suite ends. */
export function folder() {
  scratch ??= mkdtempSync(join(tmpdir(), 'decksmith-test-'));
  return mkdtempSync(join(scratch, 'case-'));
}

/** Writes a file, by default into a folder of its own, and returns its path. */
export function file(name, contents, place = folder()) {
  const path = join(place, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, contents);
  return path;
}

export const read = (path) => readFileSync(path, 'utf8');
export const lines = (text) => text.trimEnd().split(/\r?\n/);
