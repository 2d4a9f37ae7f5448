import type { ParsedDeck } from '@decksmith/ir';
import type { LanguageOptions } from '@decksmith/plugin';
import { DiagnosticList, listOf, type SourceFile, UsageError } from '@decksmith/source';
import { quote } from './errors.ts';
import { tokenize } from './lexer.ts';
import { identifier } from './lower/circuit.ts';
import { lowerMachine } from './lower/design.ts';
import { resolve } from './machine/machine.ts';
import { microwordsOf } from './mapping.ts';
import { parseDeck } from './parse.ts';
import type { Program } from './syntax.ts';

/** For a file whose extension says nothing. */
export function looksLikeFmsim(text: string): boolean {
  return (
    /(?<!\S)(?:[23]\.STATE\s{1,64}(?:REGISTER|POINTER|ALU)\s|!!\s[^!]{1,120}\s<--\s)/i.test(text) && !/<SY>/i.test(text)
  );
}

/** Reads a machine and its microprogram. Throws a `DiagnosticError` with every error found. */
export function readFmsim(file: SourceFile, options: LanguageOptions = {}): ParsedDeck {
  if (options.blackBoxes?.length)
    throw new UsageError(`${file.name} calls no module ${options.blackBoxes[0]!}`, 'FMSIM has no modules');
  const diagnostics = new DiagnosticList();
  const deck = parseDeck(tokenize(file, diagnostics), diagnostics);
  diagnostics.stopOnErrors();

  const machine = resolve(deck, chooseProgram(deck.programs, file, options.top, diagnostics), diagnostics);
  const words = microwordsOf(deck, machine, diagnostics);
  diagnostics.stopOnErrors();

  const { proms, ...lowered } = lowerMachine(machine, options, diagnostics);
  diagnostics.stopOnErrors();
  const microprogram = { width: machine.wordSize, words, proms, span: machine.program.name.span };
  return { ...lowered, microprogram, diagnostics: diagnostics.all };
}

function chooseProgram(
  programs: readonly Program[],
  file: SourceFile,
  top: string | undefined,
  diagnostics: DiagnosticList,
): Program {
  const [first, second] = programs;
  const names = programs.map(({ name }) => quote(name));
  if (!first) {
    diagnostics.abort('no-system', file.span(0), 'the deck has no microprogram', {
      hint: 'write : NAME, microinstructions that each end with CONT or a jump, and ;',
    });
  }
  if (top === undefined && second)
    diagnostics.abort('several-systems', second.name.span, 'the deck has several microprograms', {
      hint: `choose ${listOf(names, 'or')} with --top`,
    });
  const chosen =
    top === undefined
      ? first
      : programs.find(({ name }) => identifier(name.text).toUpperCase() === identifier(top).toUpperCase());
  if (!chosen) throw new UsageError(`${file.name} has no microprogram ${top!}`, `it has ${listOf(names)}`);
  return chosen;
}
