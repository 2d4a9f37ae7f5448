// npm run fuzz -- [COUNT] [FIRST_SEED]: compares all forms of random decks, of mutated ones that still read, of processes and of tables.
import { readFileSync } from 'node:fs';
import { DiagnosticError, Random, renderDiagnostic } from '@decksmith/source';
import { compareEngines } from '../decks/compare-engines.ts';
import { compareForms } from '../decks/compare-forms.ts';
import { compareSchedules } from '../decks/compare-schedules.ts';
import { mutate } from '../decks/mutate.ts';
import { randomDeck } from '../decks/random-deck.ts';
import { AWKWARD_WIDTHS, randomDesign } from '../decks/random-design.ts';
import { randomProcesses } from '../decks/random-processes.ts';
import { tryTable } from '../tables/try-table.ts';

const [count = 1000, first = 1] = process.argv.slice(2).map(Number);
const MUTANTS = 5;
const liberty = readFileSync('fixtures/lib/sample.lib', 'utf8');
let failures = 0;

const formsOf = (text: string, seed: number): readonly string[] =>
  compareForms({ language: 'ddl', text }, seed, { liberty, isThorough: true }).problems;

function attempt(title: string, mayBeInvalid: boolean, trial: () => readonly string[], text = ''): void {
  let problems: readonly string[];
  try {
    problems = trial();
  } catch (error) {
    const isUsers =
      error instanceof DiagnosticError &&
      error.diagnostics.some(
        ({ severity, code, span }) => severity === 'error' && code !== 'check-failed' && span.file.name === 'deck',
      );
    if (isUsers && mayBeInvalid) return;
    problems =
      error instanceof DiagnosticError ? error.diagnostics.map(renderDiagnostic) : [(error as Error).stack ?? ''];
  }
  if (!problems.length) return;
  failures++;
  console.log(`${title}:\n${problems.join('\n')}\n${text}`);
}

for (let seed = first; seed < first + count && failures < 5; seed++) {
  const text = randomDeck(seed);
  const random = new Random(seed);
  attempt(`seed ${seed}`, false, () => formsOf(text, seed), text);
  for (let mutant = 0; mutant < MUTANTS; mutant++) {
    const mutated = mutate(text, random);
    attempt(`seed ${seed}, mutated`, true, () => formsOf(mutated, seed), mutated);
  }
  attempt(`processes ${seed}`, false, () => compareSchedules(randomProcesses(seed), seed));
  attempt(`compiled processes ${seed}`, false, () => compareEngines(randomProcesses(seed, AWKWARD_WIDTHS), seed));
  attempt(`compiled design ${seed}`, false, () => compareEngines(randomDesign(seed), seed));
  attempt(`table ${seed}`, false, () => tryTable(seed));
}
console.log(
  `${count} decks, ${count * MUTANTS} mutants, ${count} sets of processes and ${count} tables: ${failures} failures`,
);
process.exitCode = failures ? 1 : 0;
