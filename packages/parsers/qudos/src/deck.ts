import type { ParsedDeck } from '@decksmith/ir';
import { Meter } from '@decksmith/parser-kit';
import type { LanguageOptions } from '@decksmith/plugin';
import { DiagnosticList, fail, listOf, type SourceFile, UsageError } from '@decksmith/source';
import { TOO_MUCH } from './errors.ts';
import { Lowering } from './lower.ts';
import { type Module, modulesOf } from './modules.ts';
import { parseFile } from './parse.ts';

/** For a file whose extension says nothing. */
export function looksLikeQudos(text: string): boolean {
  return /^\s*DEF\s+\w+\s*\(/i.test(text.replace(/\(\*[^]*?(?:\*\)|$)/g, ' '));
}

/** Reads definitions in Qudos HDL. Throws a `DiagnosticError` with every error found. */
export function readQudos(file: SourceFile, { top, blackBoxes }: LanguageOptions = {}): ParsedDeck {
  if (blackBoxes?.length) throw new UsageError('Qudos HDL has no black boxes', 'read one module with --top');
  const diagnostics = new DiagnosticList();
  const definitions = parseFile(file, diagnostics);
  diagnostics.stopOnErrors();
  const meter = new Meter(diagnostics, TOO_MUCH, 4 * file.text.length);
  const modules = modulesOf(definitions, meter, diagnostics);
  diagnostics.stopOnErrors();
  const design = new Lowering(meter, diagnostics).design(topOf(modules, top, file));
  diagnostics.stopOnErrors();
  return { design, diagnostics: diagnostics.all };
}

const nameOf = ({ definition }: Module): string => definition.name.text;

/** By default, the module that no other uses. */
function topOf(modules: readonly Module[], top: string | undefined, file: SourceFile): Module {
  const last = modules.at(-1);
  if (!last)
    fail('no-system', file.span(0), 'the file defines no module that has a body', {
      hint: 'write DEF NAME (a: IN; q: IO); BEGIN ... END;',
    });
  if (top !== undefined) {
    const found =
      modules.find((one) => nameOf(one) === top) ??
      modules.find((one) => nameOf(one).toUpperCase() === top.toUpperCase());
    if (!found) throw new UsageError(`${file.name} has no module ${top}`, `it has ${listOf(modules.map(nameOf))}`);
    return found;
  }
  const used = new Set(modules.flatMap(({ uses }) => uses.map(({ of }) => of)));
  const roots = modules.filter((module) => !used.has(module));
  if (roots.length < 2) return roots[0] ?? last;
  fail('several-systems', roots[1]!.definition.name.span, 'this is a second module that no other uses', {
    hint: `choose ${listOf(roots.map(nameOf), 'or')} with --top`,
  });
}
