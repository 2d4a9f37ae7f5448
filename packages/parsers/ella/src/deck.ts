import { type ParsedDeck, plainName } from '@decksmith/ir';
import { Meter } from '@decksmith/parser-kit';
import type { LanguageOptions } from '@decksmith/plugin';
import { DiagnosticList, type SourceFile, stemOf, UsageError } from '@decksmith/source';
import { TOO_MUCH } from './errors.ts';
import { type Logic, TWO_VALUED, WITH_UNDEFINED } from './logics.ts';
import { Lowering } from './lower.ts';
import { orderOf } from './order.ts';
import { parseProgram } from './parse.ts';
import { circuitOf } from './program.ts';

/** The constructs that a node takes in one round of a loop. */
const ROUND_COST = 4;

/** For a file whose extension says nothing. */
export function looksLikeElla(text: string): boolean {
  return /^\s*TYPE\s+\w+\s*=\s*[a-z(]/i.test(text.replace(/#[^#]*#/g, ' '));
}

/** Reads a picoELLA program. Throws a `DiagnosticError` with every error found. */
export function readElla(file: SourceFile, { top, blackBoxes }: LanguageOptions = {}): ParsedDeck {
  const name = plainName(stemOf(file), 'main_');
  if (top !== undefined && top.toUpperCase() !== name.toUpperCase())
    throw new UsageError(
      `${file.name} has no module ${top}`,
      `a picoELLA program is one design, named ${name} after its file`,
    );
  if (blackBoxes?.length)
    throw new UsageError(`${file.name} calls no module ${blackBoxes[0]!}`, 'picoELLA has no modules');

  const diagnostics = new DiagnosticList();
  const meter = new Meter(diagnostics, TOO_MUCH);
  const circuit = circuitOf(parseProgram(file, diagnostics), file.span(file.text.trimEnd().length), meter, diagnostics);
  const order = orderOf(circuit.nodes);
  for (const { members, cuts } of order)
    if (cuts.length > 0) meter.spend(ROUND_COST * cuts.length * members.length, circuit.nodes[cuts[0]!]!.span);
  const lower = (logic: Logic) =>
    new Lowering(circuit, logic).design(name, circuit.signals[0]!.span, order, diagnostics);
  return { design: lower(WITH_UNDEFINED), twoValued: lower(TWO_VALUED), diagnostics: diagnostics.all };
}
