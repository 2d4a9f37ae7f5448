// npm run fuzz -- [COUNT] [FIRST_SEED]: compares all forms of random decks, and of mutated ones that still read.
import { DiagnosticError, Random, renderDiagnostic } from '@decksmith/source';
import { compareForms } from '../decks/compare-forms.ts';
import { mutate } from '../decks/mutate.ts';
import { randomDeck } from '../decks/random-deck.ts';

const [count = 1000, first = 1] = process.argv.slice(2).map(Number);
const MUTANTS = 5;
let failures = 0;

function attempt(text: string, seed: number, mayBeInvalid: boolean): void {
  let problems: string[];
  try {
    problems = compareForms(text, seed);
  } catch (error) {
    const isUsers =
      error instanceof DiagnosticError &&
      error.diagnostics.some(({ severity, span }) => severity === 'error' && span.file.name === 'deck');
    if (isUsers && mayBeInvalid) return;
    problems =
      error instanceof DiagnosticError ? error.diagnostics.map(renderDiagnostic) : [(error as Error).stack ?? ''];
  }
  if (!problems.length) return;
  failures++;
  console.log(`seed ${seed}${mayBeInvalid ? ', mutated' : ''}:\n${problems.join('\n')}\n${text}`);
}

for (let seed = first; seed < first + count && failures < 5; seed++) {
  const text = randomDeck(seed);
  const random = new Random(seed);
  attempt(text, seed, false);
  for (let mutant = 0; mutant < MUTANTS; mutant++) attempt(mutate(text, random), seed, true);
}
console.log(`${count} decks and ${count * MUTANTS} mutants: ${failures} failures`);
process.exitCode = failures ? 1 : 0;
