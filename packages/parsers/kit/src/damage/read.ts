import type { ParsedDeck } from '@decksmith/ir';
import { type Diagnostic, DiagnosticError, type SourceFile } from '@decksmith/source';
import { watchWork, type Work } from '../work.ts';
import { isError } from './judge.ts';
import { Page } from './page.ts';
import { reportOf, withoutRepeats } from './report.ts';
import { findDamage } from './search.ts';
import type { Spelling } from './spelling.ts';
import { type Reader, Trials } from './trials.ts';
import { warnOfTwins } from './twins.ts';

/** Warnings of text that was passed over or read as something else. */
const SUSPECT = /^(?:ignored-character|stray-text|long-name|mixed-selectors|unused-parameter)$/;
/** Tokens and constructs that the search may take. For errors that is a second or two. */
const WORK = { errors: 150_000, warnings: 10_000 };

/**
 * Reads a deck that may have been damaged by scanning. The design and the verdict are those of `read` on the file as it
 * is. Only the diagnostics differ: they suggest fixes, and leave out the errors that follow from another.
 */
export function readScanned<Options extends { readonly triesRepairs?: boolean | undefined }, Deck extends ParsedDeck>(
  file: SourceFile,
  options: Options | undefined,
  spelling: Spelling,
  readDeck: (file: SourceFile, options?: NoInfer<Options>) => Deck,
): Deck {
  const read = (text: SourceFile): Deck => readDeck(text, options);
  const work = watchWork();
  const explain = (diagnostics: readonly Diagnostic[]): readonly Diagnostic[] =>
    options?.triesRepairs === false ? diagnostics : explained(diagnostics, file, spelling, read, work());
  let deck: Deck;
  try {
    deck = read(file);
  } catch (error) {
    if (!(error instanceof DiagnosticError) || error.diagnostics.some(({ code }) => code === 'limit')) throw error;
    throw new DiagnosticError(withoutRepeats(explain(error.diagnostics)));
  }
  const warnings = explain(deck.diagnostics);
  const asked = new Set(warnings.flatMap(({ span, hint }) => (hint?.startsWith('did you mean') ? span.start : [])));
  const twins = warnOfTwins(file, deck.design, spelling).filter(({ span }) => !asked.has(span.start));
  return { ...deck, diagnostics: [...warnings, ...twins] };
}

function explained(
  diagnostics: readonly Diagnostic[],
  file: SourceFile,
  spelling: Spelling,
  read: Reader,
  cost: Work,
): Diagnostic[] {
  const hasErrors = diagnostics.some(isError);
  const isSuspect = (code: string): boolean =>
    SUSPECT.test(code) || (code === 'undriven-bits' && !!spelling.hasImplicitNets);
  const isTarget = (one: Diagnostic): boolean =>
    one.span.file === file &&
    (isError(one)
      ? one.code !== 'too-many-errors'
      : hasErrors
        ? one.code === 'ignored-character'
        : isSuspect(one.code));
  const trials = new Trials(file, read, cost, hasErrors ? WORK.errors : WORK.warnings);
  if (trials.isSpent || !diagnostics.some(isTarget)) return [...diagnostics];
  const page = new Page(file.text, spelling);
  const { findings, rest } = findDamage(diagnostics, page, trials, isTarget);
  if (findings.length === 0) return [...diagnostics];

  const all = [...findings.map((one) => reportOf(one, page, file)), ...rest];
  const files = [...new Set(diagnostics.map(({ span }) => span.file))];
  const rank = ({ code, span }: Diagnostic): number =>
    code === 'too-many-errors' ? files.length : files.indexOf(span.file);
  return all.sort((a, b) => rank(a) - rank(b) || a.span.start - b.span.start);
}
