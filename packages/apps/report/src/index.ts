/** `decksmith/report`: a design as a page, and as drawings. docs/report.md describes it. */
import { DecksmithError, type Design, type Dump, type Source } from '@decksmith/pipeline';
import { choice, guarded, publicDiagnostic } from '@decksmith/pipeline/library';
import { DiagnosticError } from '@decksmith/source';
import { findingsOf } from './arguments.ts';
import { drawingsOf } from './job/drawings.ts';
import { verdictOf } from './job/verdict.ts';
import { pageOf } from './page/page.ts';
import type { Drawing, DrawnView, DrawOptions, Report, ReportOptions } from './types.ts';

export type * from './types.ts';

/** One self-contained page. An input with errors gets one too, so look at `verdict`. A wrong option throws. */
export function report(input: Source | Dump | Design, options: ReportOptions = {}): Report {
  return guarded(() => {
    const { html, findings } = pageOf(findingsOf(input, options));
    if (findings.outcome === 'broken') throw findings.crash;
    return {
      html,
      verdict: verdictOf(findings),
      diagnostics: findings.diagnostics.map(publicDiagnostic),
    };
  });
}

/** All the drawings of one view, as SVG. Throws if the input has errors, or the view cannot be made. */
export function draw(input: Source | Dump | Design, view: DrawnView, options: DrawOptions = {}): Drawing[] {
  return guarded(() => {
    choice(`${view}`, ['states', 'schematic', 'arrays', 'waves']);
    const findings = findingsOf(input, { ...options, views: [view] });
    if (findings.outcome === 'broken') throw findings.crash;
    if (findings.outcome !== 'sound') throw new DiagnosticError(findings.diagnostics);
    const made = drawingsOf(findings, view);
    if ('result' in made) return made.result.map(({ name, title, svg }) => ({ name, title, svg }));
    if (!made.diagnostics.length) throw new DecksmithError(made.reason);
    throw new DiagnosticError(made.diagnostics);
  });
}
