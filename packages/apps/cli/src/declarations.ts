import { existsSync, readFileSync } from 'node:fs';
import type { Design } from '@decksmith/ir';
import { DECLARATIONS_MARK, declarationsOf, declarationsPathOf } from '@decksmith/pipeline/internal';
import { UsageError } from '@decksmith/source';
import type { Outputs } from './outputs.ts';
import { attemptTo } from './system-errors.ts';

/** Writes a deck's types beside it. A file that is up to date is left alone, so that no watcher wakes. */
export function writeDeclarations(deck: string, design: Design, outputs: Outputs): void {
  const path = declarationsPathOf(deck);
  if (path === undefined) throw new UsageError(`${deck} has no extension, so TypeScript cannot find types for it`);
  const text = declarationsOf(design);
  const present = existsSync(path) ? attemptTo('read', path, () => readFileSync(path, 'utf8')) : undefined;
  if (present !== undefined && !present.startsWith(DECLARATIONS_MARK))
    throw new UsageError(
      `${path} was not written by Decksmith, and is not replaced`,
      "remove it to get the deck's types",
    );
  if (present !== text) outputs.write(path, text);
  else outputs.note(path);
}
