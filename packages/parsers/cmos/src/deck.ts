import { expandCircuit, type ParsedDeck, plainName } from '@decksmith/ir';
import { designOfCircuit, transistorInTheWay } from '@decksmith/parser-kit';
import type { LanguageOptions } from '@decksmith/plugin';
import { type Diagnostic, DiagnosticList, type SourceFile, UsageError } from '@decksmith/source';
import { lowerTerm } from './lower.ts';
import { parseTerm } from './parse.ts';
import type { Head } from './syntax.ts';

export const looksLikeCmos = (text: string): boolean =>
  /^[\s(]*(?:Join\s*\(|Hide\s+\w+\s*\(|(?:Pwr|Gnd|[NP]tran)\s+\w[\w\s)]*$)/i.test(text);

/** Reads a CMOS circuit term, which takes its name from its file. Throws a `DiagnosticError` with every error found. */
export function readCmos(file: SourceFile, { top, blackBoxes }: LanguageOptions = {}): ParsedDeck {
  if (top !== undefined || blackBoxes?.length)
    throw new UsageError('a CMOS term has no modules', 'leave out --top and --black-box');
  const diagnostics = new DiagnosticList();
  const items = diagnostics.attempt(() => parseTerm(file, diagnostics));
  diagnostics.stopOnErrors();
  const { span } = items![0] as Head;
  const stem = file.name.replace(/^.*[/\\]/s, '').replace(/\.\w*$|^<|>$/g, '');
  const circuit = expandCircuit(lowerTerm(plainName(stem, 'term_'), items!, span));
  const obstacle: Diagnostic = transistorInTheWay(circuit) ?? {
    severity: 'error',
    code: 'switch-level',
    span,
    message: 'a term of supplies has no gates to build',
    hint: 'a term can go to sim, debug, verify, translate --model, and convert to .v or .ml',
  };
  return { design: { ...designOfCircuit(circuit, [obstacle]), keepsCase: true }, diagnostics: [] };
}
