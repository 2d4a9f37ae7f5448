import { readFileSync } from 'node:fs';
import { DiagnosticError, renderDiagnostic } from '@decksmith/source';
import { compareForms, type Comparison } from '../../decks/compare-forms.ts';
import { deckOf, type LanguageName } from '../../decks/languages/index.ts';
import type { Range } from '../pool/job.ts';
import { cpuSeconds } from '../pool/serve.ts';

/** Seeds of one language. */
export interface Batch extends Range {
  readonly language: LanguageName;
  /** The default depends on the seed. */
  readonly size: number | undefined;
  readonly isThorough: boolean;
}

export interface Outcome extends Comparison {
  readonly seed: number;
  readonly seconds: number;
}

/** A deck that is refused is a failure, like any other exception. */
export function runBatch(
  { language, first, end, size, isThorough }: Batch,
  announce?: (seed: number) => void,
): Outcome[] {
  const liberty = readFileSync('fixtures/lib/sample.lib', 'utf8');
  const compare = (seed: number): Comparison => {
    try {
      return compareForms(deckOf(language, seed, size), seed, { liberty, isThorough });
    } catch (error) {
      const errors = error instanceof DiagnosticError && error.diagnostics.filter((one) => one.severity === 'error');
      const problems = errors && errors.length ? errors.map(renderDiagnostic) : [(error as Error).stack ?? 'it throws'];
      return { problems, gates: 0, outputsChange: false };
    }
  };
  return Array.from({ length: end - first }, (_, at) => {
    const [seed, before] = [first + at, cpuSeconds()];
    announce?.(seed);
    return { ...compare(seed), seed, seconds: cpuSeconds() - before };
  });
}
