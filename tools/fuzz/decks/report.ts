import type { Outcome } from './batch.ts';

/** Of each language, so many failures are shown in full. */
const SHOWN = 3;

const row = ([name, ...cells]: readonly (string | number)[]): string =>
  `${name}`.padEnd(9) + cells.map((cell) => `${cell}`.padStart(11)).join('');

export const HEADING = row(['language', 'decks', 'mean gates', 'most gates', 'changing', 'failures', 'CPU s']);

export function lineOn(name: string, outcomes: readonly Outcome[]): string {
  const sum = (part: (outcome: Outcome) => number): number => outcomes.reduce((all, one) => all + part(one), 0);
  return row([
    name,
    outcomes.length,
    (sum(({ gates }) => gates) / outcomes.length).toFixed(0),
    outcomes.reduce((most, { gates }) => Math.max(most, gates), 0),
    sum(({ outputsChange }) => +outputsChange),
    sum(({ problems }) => +(problems.length > 0)),
    sum(({ seconds }) => seconds).toFixed(1),
  ]);
}

export function failuresIn(name: string, outcomes: readonly Outcome[]): string[] {
  const failed = outcomes.filter(({ problems }) => problems.length).toSorted((a, b) => a.seed - b.seed);
  const shown = failed
    .slice(0, SHOWN)
    .map(({ seed, problems }) => `  ${name} ${seed}: ${problems[0]!.split('\n').slice(0, 6).join('\n    ')}`);
  const others = failed.slice(SHOWN).map(({ seed }) => seed);
  return others.length ? [...shown, `  ${name} also fails for ${others.join(', ')}`] : shown;
}
