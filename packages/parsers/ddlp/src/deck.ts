import { type ParsedDeck, plainName } from '@decksmith/ir';
import type { LanguageOptions } from '@decksmith/plugin';
import { DiagnosticList, limits, type SourceFile, stemOf, UsageError } from '@decksmith/source';
import { lower } from './lower/lower.ts';
import { parse } from './parse.ts';
import { resolve } from './resolve/resolve.ts';

/** Reads DDL-P, as in Cory, Duley and vanCleemput, "An Introduction to the DDL-P Language". */
export function readDdlp(file: SourceFile, { stackDepth, top, blackBoxes }: LanguageOptions = {}): ParsedDeck {
  const name = plainName(stemOf(file).toUpperCase(), 'D');
  if (top !== undefined && top.toUpperCase() !== name)
    throw new UsageError(`${file.name} has no system named ${top}`, `it has one description, which is named ${name}`);
  if (blackBoxes?.length) throw new UsageError('DDL-P has no modules to keep as black boxes');
  if (
    stackDepth !== undefined &&
    !(Number.isInteger(stackDepth) && stackDepth >= 1 && stackDepth <= limits.memoryWords)
  )
    throw new UsageError(`the depth of the return stack must be a whole number from 1 to ${limits.memoryWords}`);

  const diagnostics = new DiagnosticList();
  const model = resolve(parse(file, diagnostics), diagnostics);
  diagnostics.stopOnErrors();
  const design = lower(model, { name, span: model.levels[0]!.span, stackDepth, diagnostics });
  diagnostics.stopOnErrors();
  return { design, diagnostics: diagnostics.all };
}
