import type { Column, Design, Stimulus, TraceEvent } from '@decksmith/ir';
import { type Diagnostic, type NamedBytes, type NamedText, readText } from '@decksmith/source';
import * as reader from './stimulus.ts';
import { type TraceFormat, traceLines } from './trace.ts';

export { type Diagnostic, DiagnosticError, type NamedBytes, type NamedText, renderDiagnostic } from '@decksmith/source';

/** Reads CSV: a header of the design's inputs, then one row of values for each cycle. */
export function readStimulus(
  source: NamedText | NamedBytes,
  design: Design,
): { stimulus: Stimulus; diagnostics: readonly Diagnostic[] } {
  const { stimulus, diagnostics } = readText(source, (file) => reader.readStimulus(file, design, new Set()));
  const rows: bigint[][] = [];
  for (const block of stimulus.blocks()) for (let row = 0; row < block.count; row++) rows.push(block.values(row));
  return { stimulus: { targets: stimulus.targets, rows }, diagnostics };
}

/** A simulator's result as text, by default CSV. */
export function writeTrace(
  { columns, rows }: { readonly columns: readonly Column[]; readonly rows: readonly (readonly bigint[])[] },
  format: TraceFormat = 'csv',
): string {
  const events = rows.map((values, time): TraceEvent => ({ kind: 'row', time, values }));
  return Array.from(traceLines({ columns, rows: 'cycles', radix: 10 }, events, format), (line) => `${line}\n`).join('');
}
