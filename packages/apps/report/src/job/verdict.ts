import type { Verdict } from '../types.ts';
import type { Findings } from './findings.ts';
import { failsCheck } from './record.ts';

export const VERDICT_WORDS: Readonly<Record<Verdict, string>> = {
  proved: 'Check: proved',
  simulated: 'Check: simulated, not proved',
  unchecked: 'Not checked',
  undecided: 'A run did not end',
  errors: 'Has errors',
  failed: 'Check failed',
};

/** One word for the whole report, which is never better than its worst part. */
export function verdictOf({ diagnostics, outcome, synthesis, arrays }: Findings): Verdict {
  if (outcome === 'broken' || diagnostics.some(failsCheck)) return 'failed';
  if (outcome !== 'sound') return outcome === 'faulty' ? 'errors' : 'undecided';
  const checks = [synthesis, arrays].flatMap((made) => ('result' in made ? made.result.checked.verdict : []));
  if (!checks.length || checks.includes('skipped')) return 'unchecked';
  return checks.includes('simulated') ? 'simulated' : 'proved';
}
