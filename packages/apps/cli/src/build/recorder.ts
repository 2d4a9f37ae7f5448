import { normalize, sep } from 'node:path';
import type { Observer, Probe } from '../probes.ts';
import { threadId } from '../threads.ts';
import { contentOf, digestOf, type Fact } from './facts.ts';

/** One spelling for a path, the same on every system. */
export const tidy = (path: string): string =>
  normalize(path)
    .replaceAll(sep, '/')
    .replace(/(?<=.)\/$/, '');

/** A thread runs a module as it first found it, whatever the file holds later. */
const loadedCode = new Map<string, string>();

/** Gathers the facts of one target. The first answer to a question stands, so that a change during the run is seen. */
export class Recorder implements Observer {
  readonly thread = threadId();
  readonly outputs: string[] = [];
  private readonly known = new Map<string, Fact>();

  /** @param tell Hears of each fact at once. */
  constructor(
    private readonly tell?: (fact: Fact) => void,
    readonly writing: Observer['writing'] = () => {},
  ) {}

  get facts(): Fact[] {
    return [...this.known.values()];
  }

  read(path: string, bytes: Uint8Array | undefined, isCode: boolean): void {
    const digest = (isCode ? loadedCode.get(path) : undefined) ?? (bytes ? digestOf(bytes) : contentOf(path));
    if (isCode) loadedCode.set(path, digest);
    this.asked('content', path, digest);
  }

  asked(question: Probe | 'content', path: string, answer: string): void {
    const key = `${question} ${tidy(path)}`;
    if (this.known.has(key)) return;
    // Tidying `link/..` would name another place.
    const fact: Fact = [question, path.includes('..') ? path : tidy(path), answer];
    this.known.set(key, fact);
    this.tell?.(fact);
  }

  wrote(path: string): void {
    this.outputs.push(tidy(path));
    this.known.delete(`content ${tidy(path)}`);
    this.asked('content', path, contentOf(path));
  }
}
