import { VIEWS, writeNetlist, writerFor } from '@decksmith/pipeline/internal';
import { drawingsOf, type Findings, findingsOf, pageOf } from '@decksmith/report/internal';
import type { ReportOptions } from '@decksmith/report';
import { DiagnosticError, ownSpan, stemOf, UsageError } from '@decksmith/source';
import type { Answer, Download, Mark, Request } from './messages.ts';

/** Of each view. Laying out more would hold up the page. */
const MOST_DRAWINGS = 24;

/** Runs the report's job on a deck. */
export function answer({ name, contents, from, device, effort, stimulus }: Request): Answer {
  const options = {
    effort,
    ...(from && { from }),
    ...(device && { device }),
    ...(stimulus.trim() && { stimulus: { name: 'stimulus.csv', text: stimulus } }),
  } as ReportOptions;
  try {
    const found = findingsOf(
      typeof contents === 'string' ? { name, text: contents } : { name, bytes: contents },
      options,
    );
    const { html, views, findings } = pageOf(found);
    const stem = stemOf(findings.files[0]!);
    const downloads = [{ name: `${stem}.html`, text: html }, ...resultsOf(findings, stem)];
    return { views, marks: marksOf(findings), downloads };
  } catch (error) {
    if (error instanceof UsageError) return { problem: [error.message, error.hint].filter(Boolean).join('; ') };
    return { problem: `A fault in Decksmith: ${error instanceof Error ? error.message : String(error)}` };
  }
}

function marksOf({ diagnostics, files: [deck] }: Findings): Mark[] {
  return diagnostics
    .map((diagnostic) => ({ ...diagnostic, span: ownSpan(diagnostic.span) }))
    .filter(({ span }) => span.file.text === deck!.text)
    .map(({ span, severity, code, message, hint }) => ({
      from: span.start,
      to: span.end,
      severity,
      message: [`${message} [${code}]`, hint].filter(Boolean).join('\n'),
    }));
}

/** As with the command, a run that has errors gives no results. */
function resultsOf(findings: Findings, stem: string): Download[] {
  const { equations, synthesis, arrays, outcome } = findings;
  if (outcome !== 'sound') return [];
  const downloads: Download[] = [];
  if ('result' in equations) {
    const lines = equations.result.groups.flatMap((group) => group.equations.map(({ text }) => `${text}\n`));
    downloads.push({ name: `${stem}-equations.txt`, text: lines.join('') });
  }
  if ('result' in synthesis) {
    for (const name of [`${stem}.v`, `${stem}.edif`, `${stem}.json`]) {
      try {
        downloads.push({
          name,
          text: writeNetlist(writerFor({ path: name }, VIEWS.netlist), synthesis.result) as string,
        });
      } catch (error) {
        // Not every format can say every netlist.
        if (!(error instanceof UsageError || error instanceof DiagnosticError)) throw error;
      }
    }
  }
  if ('result' in arrays) for (const [name, text] of arrays.result.files) downloads.push({ name, text });
  for (const view of ['states', 'schematic', 'arrays', 'waves'] as const) {
    const made = drawingsOf(findings, view);
    for (const { name, svg } of 'result' in made ? made.result.slice(0, MOST_DRAWINGS) : [])
      downloads.push({ name: `${view}-${name}.svg`, text: svg });
  }
  return downloads;
}
