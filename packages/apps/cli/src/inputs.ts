import { closeSync, fstatSync, openSync, readdirSync, readSync, type Stats, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { decode, limits, SourceFile, UsageError } from '@decksmith/source';
import { type Observer, type Probe, PROBES } from './probes.ts';
import { attemptTo, codeOf } from './system-errors.ts';
import { pause } from './terminal.ts';

const identity = ({ dev, ino }: Stats): string => `${dev} ${ino}`;

export const sourceOf = (path: string, bytes: Uint8Array): SourceFile =>
  new SourceFile(path === '-' ? '<stdin>' : path, decode(bytes));

/** Reads a command's files, and remembers them so that no output replaces one. */
export class Inputs {
  /** The texts that were read, by path. */
  readonly files = new Map<string, SourceFile>();
  private readonly identities = new Set<string>();
  /** The ordinary files among them, as they were named. */
  readonly paths = new Set<string>();
  hasReadInput = false;

  /** Whether to find out what modules import, which takes a thread. */
  followsImports: boolean;

  constructor(readonly observer?: Observer) {
    this.followsImports = !!observer;
  }

  /** Counts a file that something else has read. */
  note(path: string, stats = statSync(path, { throwIfNoEntry: false })): void {
    if (!stats?.isFile()) return;
    this.identities.add(identity(stats));
    if (path !== '-') this.paths.add(path);
  }

  ask(probe: Probe, path: string): string {
    const answer = PROBES[probe](path);
    this.observer?.asked(probe, path, answer);
    return answer;
  }

  /** `-` is standard input. */
  read(path: string): SourceFile {
    if (path === '-' || !this.files.has(path)) this.files.set(path, sourceOf(path, this.bytes(path)));
    return this.files.get(path)!;
  }

  /** Reads a file that may turn out to be binary. A module library that names it again gets the same text. */
  readBoth(path: string): { file: SourceFile; bytes: Uint8Array } {
    const bytes = this.bytes(path);
    if (!this.files.has(path)) this.files.set(path, sourceOf(path, bytes));
    return { file: this.files.get(path)!, bytes };
  }

  includes(stats: Stats): boolean {
    return stats.isFile() && this.identities.has(identity(stats));
  }

  /**
   * Finds the files that may define a module: each library file on the path, and `NAME.ddl`, in any case, in each
   * folder on it and then in the deck's own.
   */
  moduleResolver(deck: string, path: readonly string[]): (name: string) => Iterable<SourceFile> {
    const isFolder = (place: string): boolean =>
      this.ask('kind', place) === 'folder' || attemptTo('read', place, () => statSync(place).isDirectory());
    const entriesOf = (place: string, name: string): string[] => {
      const entries = attemptTo('read', place, () => readdirSync(place).sort());
      const wanted = join(place, name);
      this.observer?.asked(
        'spellings',
        wanted,
        PROBES.spellings(wanted, () => entries),
      );
      return entries.filter((entry) => entry.toUpperCase() === name);
    };
    const places = [...path, ...(deck === '-' ? [] : [dirname(deck)])].map((place) => ({
      place,
      isFolder: isFolder(place),
    }));
    const read = (file: string): SourceFile => this.read(file);
    return function* (name) {
      for (const { place, isFolder } of places) {
        if (!isFolder) yield read(place);
        else for (const entry of entriesOf(place, `${name}.DDL`)) yield read(join(place, entry));
      }
    };
  }

  /** @param isCode Whether it is a module, which a thread loads only once. */
  bytes(path: string, isCode = false): Uint8Array {
    if (path === '-' && this.observer) throw new UsageError('a step of a build has no standard input');
    if (path === '-' && this.hasReadInput) throw new UsageError('standard input can be read only once');
    this.hasReadInput ||= path === '-';
    return attemptTo('read', path, () => {
      let descriptor: number | undefined;
      let bytes: Uint8Array | undefined;
      try {
        descriptor = path === '-' ? 0 : openSync(path, 'r');
        this.note(path, fstatSync(descriptor));
        return (bytes = readToEnd(descriptor, path));
      } finally {
        if (descriptor) closeSync(descriptor);
        this.observer?.read(path, bytes, isCode);
      }
    });
  }
}

function readToEnd(descriptor: number, path: string): Uint8Array {
  const chunks: Buffer[] = [];
  // A file comes in one piece, so that a long stimulus is not held twice.
  let buffer = Buffer.allocUnsafe(Math.min(fstatSync(descriptor).size, limits.fileBytes) + 1);
  for (let total = 0; total <= limits.fileBytes;) {
    try {
      if (buffer.length === 0) buffer = Buffer.allocUnsafe(1 << 16);
      const count = readSync(descriptor, buffer);
      if (count === 0) return chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks);
      chunks.push(buffer.subarray(0, count));
      buffer = buffer.subarray(count);
      total += count;
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN') throw error;
      pause();
    }
  }
  throw new UsageError(`cannot read ${path}: it is larger than the limit of ${limits.fileBytes / 2 ** 20} MiB`);
}
