import { join } from 'node:path';
import { readDesign, simulate } from '@decksmith/pipeline';
import { root, shared } from './needs.ts';

export const inCorpus = (name) => join(shared, 'corpus/fmsim', name);
export const inFixtures = (name) => join(root, 'fixtures/fmsim', name);

export const fmsimDesign = (text, options = {}) =>
  readDesign({ name: 'deck.fmsim', text }, { from: 'fmsim', ...options });

/** The watched values of each cycle, as `1,2`. */
export function rowsOf(text, watch, { cycles = 100, final = false, stimulus = undefined, ...options } = {}) {
  const [{ rows }] = simulate(fmsimDesign(text, options), { cycles, final, stimulus, watch: watch.split(',') });
  return rows.map(({ values }) => values.join());
}

export const finalOf = (text, watch, options = {}) => rowsOf(text, watch, { ...options, final: true })[0];

/** Each diagnostic of a step as its code and the word that it points at. */
export function complaints(text, step = (design) => design, options = {}) {
  let diagnostics;
  try {
    diagnostics = step(fmsimDesign(text, options)).warnings;
  } catch (error) {
    if (!error.diagnostics?.length) throw error;
    diagnostics = error.diagnostics;
  }
  const wordAt = ({ line, column }) => /^\S*/.exec(text.split('\n')[line - 1].slice(column - 1))[0];
  return diagnostics.map((diagnostic) => `${diagnostic.code} ${wordAt(diagnostic)}`.trim());
}

/** A listing of screens as a block file, after a title block. */
export function asBlocks(listing) {
  const lines = listing.split('\n').filter((line) => /^[ \d]\d(?!\S)/.test(line));
  return 'A title, with no parentheses'.padEnd(1024) + lines.map((line) => line.slice(3).padEnd(64)).join('');
}
