import type { ParsedDeck } from '@decksmith/ir';
import type { LanguageOptions } from '@decksmith/plugin';
import { DiagnosticList, type SourceFile, UsageError } from '@decksmith/source';
import { Cursor } from './cursor.ts';
import { expand } from './expand.ts';
import { lowerDesign } from './lower/design.ts';
import { parseDeclarations } from './parse.ts';

/** For a file whose extension says nothing. */
export function looksLikeIsps(text: string): boolean {
  const opening = text.replace(/!.*/g, '').trimStart().slice(0, 400);
  return /^(\*\*+ ?[a-z][a-z\d. ]*\*\*\s+[a-z][a-z\d.]*[\\[<]|REQUIRE\.ISP\b|(DEFINE|MACRO)\s[^=]*:=|[a-z][^=;]*:=\s*(BEGIN\b|\(\s*\*\*))/i.test(
    opening,
  );
}

/** Reads an ISPS description. Throws a `DiagnosticError` with every error found. */
export function readIsps(file: SourceFile, options: LanguageOptions = {}): ParsedDeck {
  if (options.blackBoxes?.length)
    throw new UsageError(`${file.name} calls no module ${options.blackBoxes[0]!}`, 'ISPS has no modules');
  const diagnostics = new DiagnosticList();
  const parsed = diagnostics.attempt(() => {
    const cursor = new Cursor(expand(file, options.include, diagnostics), file.span(file.text.length), diagnostics);
    return { declarations: parseDeclarations(cursor), tokens: cursor.tokens };
  });
  diagnostics.stopOnErrors();
  const design = diagnostics.attempt(() => lowerDesign({ file, ...parsed! }, options, diagnostics));
  diagnostics.stopOnErrors();
  return { design: design!, diagnostics: diagnostics.all };
}
