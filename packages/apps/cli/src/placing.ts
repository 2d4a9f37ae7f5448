/** Puts finished files in place: all of them, or none. */
import { closeSync, linkSync, mkdirSync, openSync, renameSync, rmdirSync, rmSync, type Stats } from 'node:fs';
import { dirname } from 'node:path';
import { nearestExisting } from './destination.ts';
import { Spool } from './spool.ts';
import { attemptTo } from './system-errors.ts';
import { writeAll } from './terminal.ts';

export interface Draft {
  /** As the user spelt it. */
  readonly path: string;
  readonly destination: string;
  /** A free name beside the destination. */
  readonly temporary: string;
  /** The file that it replaces. */
  readonly former: Stats | undefined;
  readonly content: string | Uint8Array | Spool;
}

type Undo = () => void;

/** Each is written under its temporary name, and only then are they renamed. A failure undoes every step before it. */
export function place(drafts: readonly Draft[]): void {
  const undoing: Undo[] = [];
  const kept: string[] = [];
  try {
    for (const draft of drafts) attemptTo('write', draft.path, () => stage(draft, undoing));
    for (const draft of drafts) {
      const { path, temporary, destination, former } = draft;
      const spare = `${temporary}~`;
      // The last needs no way back. A disk without hard links offers none, and the new file then stays.
      if (former && draft !== drafts.at(-1) && succeeds(() => linkSync(destination, spare))) kept.push(spare);
      attemptTo('write', path, () => renameSync(temporary, destination));
      undoing.push(() => (former ? renameSync(spare, destination) : rmSync(destination)));
    }
  } catch (error) {
    for (const undo of undoing.reverse()) succeeds(undo);
    throw error;
  } finally {
    for (const spare of kept) succeeds(() => rmSync(spare));
  }
}

function stage({ destination, temporary, former, content }: Draft, undoing: Undo[]): void {
  const folder = dirname(destination);
  const present = nearestExisting(folder);
  undoing.push(() => {
    for (let made = folder; made !== present; made = dirname(made)) rmdirSync(made);
  });
  mkdirSync(folder, { recursive: true });
  const descriptor = openSync(temporary, 'wx', former?.mode);
  undoing.push(() => rmSync(temporary));
  try {
    if (content instanceof Spool) content.moveTo(descriptor);
    else writeAll(descriptor, content);
  } finally {
    closeSync(descriptor);
  }
}

function succeeds(step: () => void): boolean {
  try {
    step();
    return true;
  } catch {
    return false;
  }
}
