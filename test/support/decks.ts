import { DecksmithError, readDesign, simulate } from '@decksmith/pipeline';
import { Random } from '@decksmith/source';
import { read } from './files.ts';
import { fixture } from './needs.ts';

export const source = (text, name = 'deck.ddl') => ({ name, text });

/** The valid fixtures. */
export const FIXTURES = ['gcd', 'computer', 'operators', 'phases', 'matrix', 'modules', 'timer', 'averager'];

/** Reads a deck that may call the fixtures' module library. */
export function designOf(text, options = {}) {
  return readDesign(source(text), { modules: () => [source(read(fixture('library/stepper.ddl')))], ...options });
}

export const fixtureDesign = (name, options = {}) => designOf(read(fixture(`${name}.ddl`)), options);

/** Rows of objects as CSV. */
export const csvOf = (rows) => [Object.keys(rows[0]), ...rows.map(Object.values)].join('\n');

export function randomRows({ inputs }, cycles, seed = 1) {
  const random = new Random(seed);
  return Array.from({ length: cycles }, () =>
    Object.fromEntries(inputs.map(({ name, width }) => [name, random.bits(width)])),
  );
}

/** The reference simulator's trace, as an object of numbers for each cycle. `stimulus` is rows, or a number of cycles. */
export function traceOf(design, stimulus, watch?) {
  const length = typeof stimulus === 'number' ? { cycles: stimulus } : { stimulus: source(csvOf(stimulus)) };
  const [{ columns, rows }] = simulate(design, { ...length, watch });
  return rows.map(({ values }) => Object.fromEntries(columns.map((name, at) => [name, Number(values[at])])));
}

/** The same as `icarus` gives it. */
export const linesOf = (design, stimulus) => traceOf(design, stimulus).map((row) => Object.values(row).join());

/** The diagnostics of a job that must be refused, and its whole message. */
export const refusal = (job) => errorOf(job).diagnostics;
export const messageOf = (job) => errorOf(job).message;

function errorOf(job) {
  try {
    job();
  } catch (error) {
    if (error instanceof DecksmithError) return error;
    throw error;
  }
  throw new Error('the job was not refused');
}
