/**
 * The outcomes of the targets that succeeded, in one file. Its first line is a digest of this program and of the rest,
 * so that a file that is damaged, or that another version wrote, is taken for an empty one.
 */
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { version } from '../version.ts';
import { contentOf, digestOf, type Snapshot } from './facts.ts';
import type { Outcome, Task } from './target.ts';

const FORMAT = 'decksmith-cache 1';
const FOLDER = '.decksmith';

interface Entry {
  /** Of the steps. */
  readonly digest: string;
  readonly outcome: Outcome;
}

/** The launcher, and what it loads from beside it. */
export function programDigest(script: string | undefined): string {
  const files = script ? [script, ...['command.cjs', 'cadical.wasm'].map((name) => join(dirname(script), name))] : [];
  return digestOf([version, ...files.map((file) => contentOf(file))].join());
}

export class Cache {
  readonly file: string;
  private readonly entries: Map<string, Entry>;
  private isChanged = false;

  /** @param config The name of its configuration, in the working folder. */
  constructor(
    config: string,
    private readonly program: string,
  ) {
    this.file = `${FOLDER}/${config}.cache`;
    this.entries = new Map(this.read());
  }

  /** The outcome that the task would have again, if that is known. */
  find({ name, steps }: Task, now: Snapshot): Outcome | undefined {
    const entry = this.entries.get(name);
    return entry?.digest === digestOf(JSON.stringify(steps)) && now.bearsOut(entry.outcome.facts)
      ? entry.outcome
      : undefined;
  }

  add({ name, steps }: Task, outcome: Outcome): void {
    if (outcome.status !== 0) return this.remove(name);
    this.entries.set(name, { digest: digestOf(JSON.stringify(steps)), outcome });
    this.isChanged = true;
  }

  remove(name: string): void {
    if (this.entries.delete(name)) this.isChanged = true;
  }

  keepOnly(names: ReadonlySet<string>): void {
    for (const name of this.entries.keys()) if (!names.has(name)) this.remove(name);
  }

  save(): void {
    if (!this.isChanged) return;
    const body = JSON.stringify([...this.entries].sort(([a], [b]) => (a < b ? -1 : 1)));
    const temporary = `${this.file}.${process.pid}.tmp`;
    if (mkdirSync(FOLDER, { recursive: true })) writeFileSync(`${FOLDER}/.gitignore`, '*\n');
    try {
      writeFileSync(temporary, `${this.headOf(body)}\n${body}`);
      renameSync(temporary, this.file);
    } finally {
      rmSync(temporary, { force: true });
    }
    this.isChanged = false;
  }

  private headOf(body: string): string {
    return `${FORMAT} ${digestOf(this.program + body)}`;
  }

  private read(): [string, Entry][] {
    try {
      const [head, body = ''] = readFileSync(this.file, 'utf8').split('\n', 2);
      return head === this.headOf(body) ? (JSON.parse(body) as [string, Entry][]) : [];
    } catch {
      return [];
    }
  }
}
