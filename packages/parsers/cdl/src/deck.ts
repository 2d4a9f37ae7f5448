import type { ParsedDeck } from '@decksmith/ir';
import type { LanguageOptions } from '@decksmith/plugin';
import { DiagnosticList, type SourceFile, stemOf, UsageError } from '@decksmith/source';
import { Circuit } from './lower/circuit.ts';
import { declareDevices } from './lower/declarations.ts';
import { addFacilities, finishDesign, lowerStatements } from './lower/design.ts';
import { declareOperators } from './lower/operators.ts';
import { survey } from './lower/survey.ts';
import { Panel } from './lower/switches.ts';
import { readOutline } from './outline.ts';
import { parseBody } from './parse.ts';
import { readOperations, repeatedSwitches } from './simulation/operations.ts';
import { readRuns } from './simulation/runs.ts';
import { makeSchedules } from './simulation/schedules.ts';

/** For a file whose extension says nothing. */
export function looksLikeCdl(text: string): boolean {
  const first = /^(?!c)[ \t]*(\S.*)/im.exec(text)?.[1] ?? '';
  return /^(\$TRAN|\*MAIN|\*OPER)/i.test(first);
}

/** Reads a CDL deck with its simulation cards. Throws a `DiagnosticError` with every error found. */
export function readCdl(file: SourceFile, options: LanguageOptions = {}): ParsedDeck {
  const name = designName(file, options);
  const diagnostics = new DiagnosticList();
  const outline = readOutline(file, diagnostics);
  const main = parseBody(outline.main, diagnostics);
  const devices = declareDevices(main, diagnostics);
  const circuit = new Circuit(
    devices,
    declareOperators(outline.operators, diagnostics),
    diagnostics,
    4 * file.text.length,
  );
  circuit.builder.addBlock({ kind: 'system', name, span: main.span });
  const found = survey(main.statements, devices);
  addFacilities(circuit, found);

  const runs = readRuns(outline.commands, diagnostics);
  const operations = readOperations(runs, circuit, found);
  const panel = new Panel(circuit, found, repeatedSwitches(operations));
  const labels = lowerStatements(circuit, found, panel);
  const schedules = makeSchedules(runs, operations, labels, circuit, panel);
  diagnostics.stopOnErrors();

  const design = finishDesign(circuit);
  diagnostics.stopOnErrors();
  return { design, schedules, diagnostics: diagnostics.all };
}

/** CDL gives a design no name, so it takes its file's. */
function designName(file: SourceFile, { top, blackBoxes }: LanguageOptions): string {
  const stem = stemOf(file).toUpperCase();
  const name = /^[A-Z]/.test(stem) ? stem : `MAIN_${stem}`;
  if (top !== undefined && ![name, 'MAIN'].includes(top.toUpperCase()))
    throw new UsageError(
      `${file.name} has no system ${top}`,
      `a CDL deck has one design, which is named ${name} after its file`,
    );
  if (blackBoxes?.length) throw new UsageError(`${file.name} calls no module ${blackBoxes[0]!}`, 'CDL has no modules');
  return name;
}
