import { closeSync, existsSync, openSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { UsageError } from '@decksmith/source';
import { destinationOf, nearestExisting } from './destination.ts';
import type { Inputs } from './inputs.ts';
import { type Draft, place } from './placing.ts';
import { Spool } from './spool.ts';
import { attemptTo, codeOf } from './system-errors.ts';
import { ClosedPipe, writeAll } from './terminal.ts';

/** A command's output files. Nothing of them shows until they are put in place together. */
export class Outputs {
  /** By destination. */
  private readonly drafts = new Map<string, Draft>();
  private readonly closers: (() => void)[] = [];

  private readonly written: string[] = [];
  private companion: { readonly path: string; readonly text: (written: readonly string[]) => string } | undefined;
  private isAccompanied = false;

  /** @param holdSignals Keeps Ctrl-C from ending the process while temporary files exist. */
  constructor(
    private readonly inputs: Inputs,
    private readonly holdSignals?: () => void,
  ) {}

  /** Adds a file that tells of the others, and is put in place with them. */
  accompany(path: string, text: (written: readonly string[]) => string): void {
    this.companion = { path, text };
  }

  /** Counts a file that something else has written, or that was right already. */
  note(path: string): void {
    this.written.push(path);
    this.inputs.observer?.wrote(path);
  }

  /** After a run that succeeded, perhaps with nothing else to write. */
  complete(): void {
    if (this.companion && !this.isAccompanied) this.commit();
  }

  write(path: string, content: string | Uint8Array): void {
    const file = this.claim(path);
    if (file) return void this.drafts.set(file.destination, { ...file, content });
    const descriptor = attemptTo('write', path, () => openSync(path, 'w'));
    try {
      send(path, descriptor, content);
    } finally {
      closeSync(descriptor);
    }
  }

  /** For a file that is written piece by piece. */
  open(path: string): (text: string) => void {
    const file = this.claim(path);
    if (!file) {
      const descriptor = attemptTo('write', path, () => openSync(path, 'w'));
      this.closers.push(() => closeSync(descriptor));
      return (text) => send(path, descriptor, text);
    }
    const name = join(nearestExisting(dirname(file.destination)), basename(file.temporary));
    const spool = attemptTo('write', path, () => new Spool(name));
    this.closers.push(() => spool.close());
    this.drafts.set(file.destination, { ...file, content: spool });
    return (text) => attemptTo('write', path, () => spool.add(text));
  }

  /** Refuses an output that is an input, before the work is done. Gives what is there now. */
  vet(path: string): Stats | undefined {
    const stats = attemptTo('write', path, () => {
      // A pipe, as `/dev/stdout` may be, has no real path.
      const found = existsSync(path) ? path : destinationOf(path);
      return existsSync(found) ? statSync(found) : undefined;
    });
    if (stats && this.inputs.includes(stats)) throw new UsageError(`${path} is an input, and is not overwritten`);
    return stats;
  }

  commit(): void {
    const { companion, written } = this;
    for (const { path } of this.drafts.values()) written.push(path);
    if (companion) this.write(companion.path, companion.text(written));
    this.isAccompanied = true;
    const drafts = [...this.drafts.values()];
    this.drafts.clear();
    // An input may have been read since.
    for (const { path } of drafts) this.vet(path);
    if (drafts.length) this.holdSignals?.();
    place(drafts);
    for (const { path } of drafts) this.inputs.observer?.wrote(path);
  }

  /** Drops whatever was not committed, and the file that would tell of it. */
  discard(): void {
    this.drafts.clear();
    this.companion = undefined;
    for (const close of this.closers.splice(0)) close();
  }

  /** Undefined for a device or a pipe, which cannot be replaced and is written directly. */
  private claim(path: string): Omit<Draft, 'content'> | undefined {
    const { observer } = this.inputs;
    const former = this.vet(path);
    if (former && !former.isFile()) return void observer?.writing(path, undefined);
    const destination = attemptTo('write', path, () => destinationOf(path));
    if (this.drafts.has(destination)) throw new UsageError(`${path} is named as an output twice`);
    const mark = `${process.pid}.${observer?.thread ?? 0}.${this.drafts.size}`;
    const temporary = join(dirname(destination), `.${basename(destination).slice(0, 60)}.${mark}.tmp`);
    observer?.writing(path, temporary);
    return { path, destination, temporary, former };
  }
}

function send(path: string, descriptor: number, content: string | Uint8Array): void {
  attemptTo('write', path, () => {
    try {
      writeAll(descriptor, content);
    } catch (error) {
      throw codeOf(error) === 'EPIPE' ? new ClosedPipe() : error;
    }
  });
}

/** The second run of several goes to `NAME.2.vcd`. */
export function numbered(path: string, index: number): string {
  return index === 0 ? path : `${path.slice(0, path.length - extname(path).length)}.${index + 1}${extname(path)}`;
}
