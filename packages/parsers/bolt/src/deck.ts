import { expandCircuit, type ParsedDeck } from '@decksmith/ir';
import { designOfCircuit, transistorInTheWay } from '@decksmith/parser-kit';
import type { LanguageOptions } from '@decksmith/plugin';
import { DiagnosticList, limits, listOf, type SourceFile, UsageError } from '@decksmith/source';
import { FORMS } from './errors.ts';
import { lowerGates } from './lower/gates.ts';
import { Modules } from './lower/modules.ts';
import { type Outline, parseModules } from './parse.ts';
import type { ModuleText } from './syntax.ts';

export const looksLikeBolt = (text: string): boolean =>
  /^\s*(?:BEGIN_BOLT\b|MODULE\s[\w\s,]*\.[A-Z]\w*\b[^.;]*;)/i.test(text.replace(/\/\*[^]*?(?:\*\/|$)/g, ' '));

/** Reads BOLT modules. Throws a `DiagnosticError` with every error found. */
export function readBolt(file: SourceFile, { top, blackBoxes }: LanguageOptions = {}): ParsedDeck {
  if (blackBoxes?.length) throw new UsageError('a BOLT module cannot be a black box', 'read one module with --top');
  const diagnostics = new DiagnosticList();
  const outline = diagnostics.attempt(() => parseModules(file, diagnostics));
  diagnostics.stopOnErrors();
  const modules = new Modules(diagnostics);
  for (const text of outline!.all) modules.lower(text);
  diagnostics.stopOnErrors();

  const module = modules.lower(topOf(file, outline!, modules.invoked, top?.toUpperCase(), diagnostics));
  if (modules.sizeOf(module) > limits.expansion + file.text.length) {
    diagnostics.abort('limit', module.span, `${module.name} expands to more than ${limits.expansion} nodes and parts`, {
      hint: 'each invocation of a module is a copy; read a smaller one with --top',
    });
  }
  const circuit = expandCircuit(module);
  const transistor = transistorInTheWay(circuit);
  const { design: twoValued, obstacles } = transistor
    ? { design: undefined, obstacles: [transistor] }
    : lowerGates(circuit);
  const isBuilt = twoValued && obstacles.length === 0;
  return { design: designOfCircuit(circuit, obstacles), ...(isBuilt && { twoValued }), diagnostics: diagnostics.all };
}

const nameOf = ({ heading }: ModuleText): string => heading.type.text;

function topOf(
  file: SourceFile,
  { modules, all }: Outline,
  invoked: ReadonlySet<ModuleText>,
  top: string | undefined,
  diagnostics: DiagnosticList,
): ModuleText {
  if (all.length === 0) diagnostics.abort('no-system', file.span(0), 'the file has no module', { hint: FORMS.module });
  if (top !== undefined) {
    const named = modules.get(top) ?? all.find((text) => nameOf(text) === top);
    if (named) return named;
    throw new UsageError(`${file.name} has no module ${top}`, `it has ${listOf(all.map(nameOf))}`);
  }
  const roots = [...modules.values()].filter((text) => !invoked.has(text));
  if (roots.length > 1) {
    diagnostics.abort(
      'several-systems',
      roots[1]!.heading.type.span,
      `nothing invokes ${listOf(roots.map(nameOf), 'or')}`,
      {
        hint: 'choose one with --top',
      },
    );
  }
  return roots[0] ?? [...modules.values()].at(-1)!;
}
