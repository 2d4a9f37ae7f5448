import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
} from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { UsageError } from '@decksmith/source';
import type { Inputs } from './inputs.ts';
import { attemptTo } from './system-errors.ts';
import { writeAll } from './terminal.ts';

interface Pending {
  readonly path: string;
  readonly destination: string;
  /** Undefined for a device or a pipe, which cannot be replaced and is written directly. */
  readonly temporary: string | undefined;
  descriptor: number | undefined;
}

/** A command's output files. They are written under other names and put in place together, or not at all. */
export class Outputs {
  private readonly pending = new Map<string, Pending>();

  private readonly written: string[] = [];
  private companion: { readonly path: string; readonly text: (written: readonly string[]) => string } | undefined;
  private isAccompanied = false;

  constructor(private readonly inputs: Inputs) {}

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

  write(path: string, text: string | Uint8Array): void {
    const file = this.create(path);
    attemptTo('write', path, () => {
      writeAll(file.descriptor!, text);
      close(file);
    });
  }

  /** For a file that is written piece by piece. */
  open(path: string): (text: string) => void {
    const { descriptor } = this.create(path);
    return (text) => attemptTo('write', path, () => writeAll(descriptor!, text));
  }

  /** Refuses an output that is an input, before the work is done. */
  vet(path: string): Stats | undefined {
    const stats = attemptTo('write', path, () => (existsSync(path) ? statSync(path) : undefined));
    if (stats && this.inputs.includes(stats)) throw new UsageError(`${path} is an input, and is not overwritten`);
    return stats;
  }

  commit(): void {
    const { companion, written } = this;
    for (const { path, temporary } of this.pending.values()) if (temporary) written.push(path);
    if (companion) this.write(companion.path, companion.text(written));
    this.isAccompanied = true;
    for (const file of this.pending.values()) {
      attemptTo('write', file.path, () => {
        close(file);
        if (file.temporary) renameSync(file.temporary, file.destination);
      });
      this.pending.delete(file.destination);
      if (file.temporary) this.inputs.observer?.wrote(file.path);
    }
  }

  /** Removes whatever was not committed. */
  discard(): void {
    for (const file of this.pending.values()) {
      close(file);
      if (file.temporary) rmSync(file.temporary, { force: true });
    }
  }

  private create(path: string): Pending {
    return attemptTo('write', path, () => {
      const stats = this.vet(path);
      const destination = stats?.isFile() ? realpathSync(path) : resolve(path);
      if (this.pending.has(destination)) throw new UsageError(`${path} is named as an output twice`);
      if (!stats) mkdirSync(dirname(destination), { recursive: true });
      const { observer } = this.inputs;
      const mark = `${process.pid}.${observer?.thread ?? 0}.${this.pending.size}`;
      const temporary =
        !stats || stats.isFile()
          ? join(dirname(destination), `.${basename(destination).slice(0, 60)}.${mark}.tmp`)
          : undefined;
      observer?.writing(path, temporary);
      const file = {
        path,
        destination,
        temporary,
        descriptor: openSync(temporary ?? path, temporary ? 'wx' : 'w', stats?.mode),
      };
      this.pending.set(destination, file);
      return file;
    });
  }
}

/** The second run of several goes to `NAME.2.vcd`. */
export function numbered(path: string, index: number): string {
  return index === 0 ? path : `${path.slice(0, path.length - extname(path).length)}.${index + 1}${extname(path)}`;
}

function close(file: Pending): void {
  const { descriptor } = file;
  file.descriptor = undefined;
  if (descriptor !== undefined) closeSync(descriptor);
}
