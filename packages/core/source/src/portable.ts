import type { SourceFile } from './file.ts';

/**
 * Distinct names for files that say nothing of where they lay. A file in or under the folder of `main` has its path
 * from there, with `/`. Any other has only its last part, since the way to it changes when the deck is moved.
 */
export function portableNames(main: SourceFile, files: Iterable<SourceFile>): Map<SourceFile, string> {
  const folder = stepsOf(main.name).slice(0, -1);
  const names = new Map<SourceFile, string>();
  const taken = new Set<string>();
  const counts = new Map<string, number>();
  for (const file of new Set([main, ...files])) {
    const steps = stepsOf(file.name);
    const rest = steps.slice(folder.length);
    const isUnder = rest.length > 0 && rest[0] !== '..' && rest[0] !== ROOT && folder.every((s, at) => s === steps[at]);
    const wanted = isUnder ? rest.join('/') : (steps.at(-1) ?? '');
    let name = wanted;
    while (taken.has(name)) {
      counts.set(wanted, (counts.get(wanted) ?? 1) + 1);
      name = `${wanted} (${counts.get(wanted)!})`;
    }
    taken.add(name);
    names.set(file, name);
  }
  return names;
}

/** The first step of an absolute path. */
const ROOT = '';

function stepsOf(path: string): string[] {
  const steps = /^(?:[A-Za-z]:)?[\\/]/.test(path) ? [ROOT] : [];
  for (const step of path.split(/[\\/]/)) {
    const last = steps.at(-1);
    if (step === '..' && last && last !== '..') steps.pop();
    else if (step && step !== '.') steps.push(step);
  }
  return steps;
}
