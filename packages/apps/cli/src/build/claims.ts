/** Targets run in any order, so no file may be written by two, or be written by one and read by another. */
import type { Problems } from './config/problems.ts';
import { filesOf } from './facts.ts';
import { destinationOf } from '../destination.ts';
import type { Target } from './plan.ts';
import type { Mention } from './steps.ts';
import type { Outcome } from './target.ts';

/** By the identity of each file that the configuration names: the target that writes it, or null for an input. */
export type Claims = ReadonlyMap<string, string | null>;

const ONE_PIPELINE = 'targets run in any order; to use an output, add a step to the pipeline that writes it';

/** @param sources The configuration's own files, and the plug-ins. */
export function claimsOf(targets: readonly Target[], sources: readonly string[], problems: Problems): Claims {
  const writers = new Map<string, Mention & { target: Target; step: number }>();
  for (const target of targets) {
    target.steps.forEach(({ writes }, step) => {
      for (const mention of writes) {
        const identity = destinationOf(mention.file);
        const first = writers.get(identity);
        if (!first) writers.set(identity, { ...mention, target, step });
        else reportTwice(first, mention, target, problems);
      }
    });
  }
  const claims = new Map<string, string | null>([...writers].map(([identity, { target }]) => [identity, target.name]));
  const asInput = (file: string) => {
    const identity = destinationOf(file);
    if (!claims.has(identity)) claims.set(identity, null);
    return writers.get(identity);
  };
  for (const file of sources) {
    const writer = asInput(file);
    if (writer)
      problems.error(writer.path, `${file} is an input of the build, and ${writer.target.name} would overwrite it`);
  }
  for (const { deck } of targets) {
    const writer = asInput(deck.file);
    if (writer)
      problems.error(writer.path, `${deck.file} is a deck, and ${writer.target.name} would overwrite it`, {
        related: { path: deck.path, message: 'it is a deck by this' },
        hint: 'write outputs to a folder of their own, and leave it out of the decks, as with "!out/**"',
      });
  }
  for (const target of targets) {
    target.steps.forEach(({ reads }, step) => {
      for (const { file, path } of reads) {
        const writer = asInput(file);
        if (!writer || (writer.target === target && writer.step < step)) continue;
        problems.error(
          writer.path,
          `${file} is an input of ${target.name}, and ${writer.target.name} would overwrite it`,
          {
            related: { path, message: 'it is read here' },
            hint: writer.target === target ? undefined : ONE_PIPELINE,
          },
        );
      }
    });
  }
  return claims;
}

function reportTwice(first: Mention & { target: Target }, second: Mention, target: Target, problems: Problems): void {
  const { file, path } = second;
  const related = String(first.path) === String(path) ? {} : { related: { path: first.path, message: 'first here' } };
  if (first.target === target) return problems.error(path, `${target.name} writes ${file} twice`, related);
  const apart =
    first.target.deck.file === target.deck.file ? '{pipeline} or {name}' : '{name}, {subdir}, {dir} or {ext}';
  problems.error(path, `${first.target.name} and ${target.name} both write ${file}`, {
    ...related,
    hint: `tell them apart with ${apart}`,
  });
}

export interface Clash {
  readonly file: string;
  readonly targets: readonly [string, string];
  readonly message: string;
  readonly hint: string;
}

/** Among the files that only a run shows: those in a folder of outputs, and modules and includes. */
export function clashesOf(outcomes: ReadonlyMap<string, Outcome>): Clash[] {
  const clashes: Clash[] = [];
  const writers = new Map<string, string>();
  const identities = new Map<string, string>();
  const identify = (file: string): string =>
    identities.get(file) ?? identities.set(file, destinationOf(file)).get(file)!;
  for (const [name, { outputs }] of outcomes) for (const file of outputs) writers.set(identify(file), name);
  for (const [name, { facts, outputs }] of outcomes) {
    for (const file of filesOf(facts)) {
      const writer = writers.get(identify(file)) ?? name;
      if (writer === name) continue;
      const [message, hint] = outputs.includes(file)
        ? [`${name} and ${writer} both write ${file}`, 'give each a folder of its own']
        : [`${name} reads ${file}, which ${writer} writes`, ONE_PIPELINE];
      clashes.push({ file, targets: [name, writer], message, hint });
    }
  }
  return clashes;
}
