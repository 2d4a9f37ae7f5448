/** What a target's result rests on: questions about files, with the answers that they had. */
import type * as Crypto from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { builtin } from '../builtin.ts';
import { type Probe, PROBES } from '../probes.ts';

/** The answer of `content` is a digest, or empty for what cannot be read. */
export type Fact = readonly [question: Probe | 'content', path: string, answer: string];

export const digestOf = (data: string | Uint8Array): string =>
  builtin<typeof Crypto>('node:crypto').createHash('sha256').update(data).digest('base64url');

/** The answer for a device or a pipe, which is not read ahead of its command. It matches no digest. */
export const DEVICE = 'device';

/** A file this new may change again with no change in its times. */
const SETTLED_MS = 2500;

/** Digests by path, each good while the file's marks stay the same. Only a watch keeps them. */
export type Digests = Map<string, { readonly marks: string; readonly digest: string }>;

export function contentOf(path: string, digests?: Digests): string {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) return stats.isDirectory() ? '' : DEVICE;
    const marks = `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
    const known = digests?.get(path);
    if (known?.marks === marks) return known.digest;
    const isSettled = digests && Date.now() - stats.ctimeMs > SETTLED_MS;
    const digest = digestOf(readFileSync(path));
    if (isSettled) digests.set(path, { marks, digest });
    return digest;
  } catch {
    return '';
  }
}

/** The files at one moment. Each question is put to the disk once, however many targets ask it. */
export class Snapshot {
  private readonly answers = new Map<string, string>();
  private readonly listings = new Map<string, string[]>();

  constructor(private readonly digests?: Digests) {}

  answer([question, path]: Fact): string {
    const key = `${question} ${path}`;
    if (!this.answers.has(key)) this.answers.set(key, this.ask(question, path));
    return this.answers.get(key)!;
  }

  bearsOut(facts: readonly Fact[]): boolean {
    return facts.every((fact) => this.answer(fact) === fact[2]);
  }

  private ask(question: Fact[0], path: string): string {
    if (question === 'content') return contentOf(path, this.digests);
    if (question !== 'spellings') return PROBES[question](path);
    return PROBES.spellings(path, (folder) => {
      if (!this.listings.has(folder)) this.listings.set(folder, readdirSync(folder));
      return this.listings.get(folder)!;
    });
  }
}

/** The files that were read, or written. */
export const filesOf = (facts: readonly Fact[]): string[] =>
  facts.flatMap(([question, path, answer]) => (question === 'content' && answer ? [path] : []));
