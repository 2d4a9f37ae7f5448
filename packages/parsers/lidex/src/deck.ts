import type { ParsedDeck } from '@decksmith/ir';
import { Meter } from '@decksmith/parser-kit';
import type { LanguageOptions } from '@decksmith/plugin';
import { DiagnosticList, listOf, type SourceFile, UsageError } from '@decksmith/source';
import { TOO_MUCH } from './errors.ts';
import { type Definitions, define } from './lower/definitions.ts';
import type { Module } from './lower/model.ts';
import { lowerSystem } from './lower/system.ts';
import { readSystem } from './outline.ts';
import type { SystemText } from './syntax.ts';

/** Reads a LIDEX description. Throws a `DiagnosticError` with every error found. */
export function readLidex(file: SourceFile, { top, blackBoxes }: LanguageOptions = {}): ParsedDeck {
  if (blackBoxes?.length)
    throw new UsageError(
      'a LIDEX module cannot be a black box',
      'its carriers have no direction; read one module with --top',
    );
  const diagnostics = new DiagnosticList();
  const system = readSystem(file, diagnostics);
  const definitions = define(system, diagnostics);
  const module = topOf(system, definitions, top?.toUpperCase(), diagnostics);
  const name = module.name.text === 'MAIN' ? system.name : module.name;
  const meter = new Meter(diagnostics, TOO_MUCH, 4 * file.text.length);
  const lowered = lowerSystem(name, module, definitions, { diagnostics, meter, used: new Set() });
  diagnostics.stopOnErrors();
  return { ...lowered, diagnostics: diagnostics.all };
}

function topOf(
  { name }: SystemText,
  { modules }: Definitions,
  top: string | undefined,
  diagnostics: DiagnosticList,
): Module {
  const module = modules.get(top ?? 'MAIN') ?? (top === name.text ? modules.get('MAIN') : undefined);
  if (module) return module;
  if (top !== undefined)
    throw new UsageError(
      `${name.span.file.name} has no module ${top}`,
      `it has ${listOf([...modules.keys()]) || 'none'}`,
    );
  return diagnostics.abort('no-system', name.span, `${name.text} has no module MAIN`, {
    hint: 'call the last module main, or choose one with --top',
  });
}
