import { closeSync, fstatSync, openSync, readdirSync, readSync, type Stats, statSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, sep } from 'node:path';
import { type Charset, checkFileSize, decodeFile, type Encoded, type SourceFile, UsageError } from '@decksmith/source';
import { type Observer, type Probe, PROBES } from './probes.ts';
import { attemptTo, codeOf } from './system-errors.ts';
import { pause } from './terminal.ts';

const identity = ({ dev, ino }: Stats): string => `${dev} ${ino}`;

export const sourceOf = (path: string, bytes: Uint8Array, encoded?: Encoded): SourceFile =>
  decodeFile(path === '-' ? '<stdin>' : path, bytes, encoded);

/** Reads a command's files, and remembers them so that no output replaces one. */
export class Inputs {
  /** The texts that were read, by path. */
  readonly files = new Map<string, SourceFile>();
  private readonly identities = new Set<string>();
  /** The ordinary files among them, as they were named. */
  readonly paths = new Set<string>();
  hasReadInput = false;
  /** What `--charset` says. */
  charset: Charset | undefined;

  /** Whether to find out what modules import, which takes a thread. */
  followsImports: boolean;

  constructor(readonly observer?: Observer) {
    this.followsImports = !!observer;
  }

  /** For the files beside the main one, which may have been written on another machine. */
  get borrowed(): Encoded {
    return { charset: this.charset, isBorrowed: true };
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
    if (path === '-' || !this.files.has(path)) this.files.set(path, sourceOf(path, this.bytes(path), this.borrowed));
    return this.files.get(path)!;
  }

  /** Reads a file that may turn out to be binary. A module library that names it again gets the same text. */
  readBoth(path: string, isBorrowed = false): { file: SourceFile; bytes: Uint8Array } {
    const bytes = this.bytes(path);
    if (!this.files.has(path)) this.files.set(path, sourceOf(path, bytes, { charset: this.charset, isBorrowed }));
    return { file: this.files.get(path)!, bytes };
  }

  includes(stats: Stats): boolean {
    return stats.isFile() && this.identities.has(identity(stats));
  }

  /** Whether a path leads, once its links are followed, to an ordinary file that is one of some places or lies in one. */
  isFileWithin(path: string, places: readonly string[]): boolean {
    const real = this.ask('real', path);
    const holdsIt = (place: string): boolean => {
      const root = this.ask('real', place);
      const way = root ? relative(root, real) : '..';
      return way.split(sep)[0] !== '..' && !isAbsolute(way);
    };
    return real !== '' && places.some(holdsIt) && this.ask('kind', real) === 'file';
  }

  /**
   * Finds the files that may define a module: each library file on the path, and `NAME.ddl`, in any case, in each
   * folder on it and then in the deck's own. A link that leads out of all these is not followed.
   */
  moduleResolver(deck: string, path: readonly string[]): (name: string) => Iterable<SourceFile> {
    const roots = [...path, ...(deck === '-' ? [] : [dirname(deck)])];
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
      return entries.filter((entry) => entry.toUpperCase() === name && this.isFileWithin(join(place, entry), roots));
    };
    const places = roots.map((place) => ({ place, isFolder: isFolder(place) }));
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
  const { size } = fstatSync(descriptor);
  checkFileSize(path, size);
  let buffer = Buffer.allocUnsafe(size + 1);
  for (let total = 0; ; checkFileSize(path, total)) {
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
}
